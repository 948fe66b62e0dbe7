// Gives the lanes' code what it needs of CUDA, and compiles it for each path and precision.
#include "kernels/gpu_jobs.h"
#include "kernels/launch.h"
#include "kernels/scalar_maths.h"

#define GB_ATOMIC_ADD(place, value) atomicAdd(&(place), value)
#define GB_ATOMIC_MAX(place, value) atomicMax(&(place), value)
#define GB_ATOMIC_ADD_WIDE(place, value) atomicAdd(reinterpret_cast<Wide*>(&(place)), value)

namespace gb {
namespace {

using Wide = unsigned long long;
static_assert(sizeof(Wide) == sizeof(std::uint64_t));

constexpr uint kWholeWarp = 0xffffffffU;
constexpr int kLanesWorthARefill = 4;

GB_METHOD Wide shifted(uint value, uint shift) { return Wide{value} << shift; }
GB_METHOD Wide wholePart(float value) { return static_cast<Wide>(value); }
GB_METHOD bool anyLane(bool condition) { return __ballot_sync(kWholeWarp, condition) != 0; }

GB_METHOD bool isWorthRefilling(bool idle) {
  return __popc(__ballot_sync(kWholeWarp, idle)) >= kLanesWorthARefill;
}

template <class Number, int kPath, bool kStartMayBeProgram>
struct TraceLane {
  using Job = TraceJob<Number>;
  const Job& job;

  GB_METHOD void addToCounter(GB_INDEX index, Wide weight) {
    GB_ATOMIC_ADD_WIDE(job.counters[index], weight);
  }

  // clang-format off
#include "kernels/scalar.inl"
#include "kernels/lane_orbit.inl"
#include "kernels/trace_lane.inl"
  // clang-format on

  GB_METHOD void run() { runLane(); }

  GB_METHOD void runOneSample() {
    LaneOrbit orbit{};
    uint steps[2] = {0, 0};
    bool holdsOrbit = fetch(orbit);
    for (uint& taken : steps) {
      if (!holdsOrbit) continue;
      const Drive drive = enter(orbit);
      for (bool running = true; running; ++taken) running = advance(orbit, drive, orbit.end);
      holdsOrbit = settle(orbit);
    }
    for (uint longest : steps) {
      GB_ATOMIC_ADD_WIDE(job.report->usefulSteps, Wide{longest});
      for (int distance = 16; distance > 0; distance /= 2)
        longest = max(longest, __shfl_xor_sync(kWholeWarp, longest, distance));
      GB_ATOMIC_ADD_WIDE(job.report->laneSteps, Wide{longest});
    }
  }
};

template <class Number, int kPath, bool kStartMayBeProgram>
struct EscapeLane {
  using Job = EscapeJob<Number>;
  const Job& job;

  // clang-format off
#include "kernels/scalar.inl"
#include "kernels/lane_orbit.inl"
#include "kernels/escape_lane.inl"
  // clang-format on

  GB_METHOD void run() { runLane(blockIdx.x * blockDim.x + threadIdx.x); }
};

// Eight resident blocks leave each lane 64 registers, which only the fast single-precision paths can do with.
template <class Lane, int kResidentBlocks>
__global__ void __launch_bounds__(kLanesPerBlock, kResidentBlocks)
    laneKernel(const __grid_constant__ typename Lane::Job job) {
  Lane{job}.run();
}

template <class Lane>
__global__ void baselineKernel(const __grid_constant__ typename Lane::Job job) {
  Lane{job}.runOneSample();
}

struct Launch {
  void* job;
  uint lanes;
  cudaStream_t stream;

  template <class Job>
  cudaError_t operator()(void (*kernel)(Job)) {
    // Asking about a kernel loads it, and compiles its PTX if the card is newer than this program.
    if (cudaFuncAttributes attributes{}; lanes == 0) return cudaFuncGetAttributes(&attributes, kernel);
    return launchLanes(kernel, job, lanes, stream);
  }
};

template <class Number, int kPath>
cudaError_t launchPath(const KernelChoice& choice, Launch launch) {
  if (choice.task == KernelTask::kEscape) return launch(laneKernel<EscapeLane<Number, kPath, true>, 1>);
  if constexpr (kPath != kProgram) {
    using LeanLane = TraceLane<Number, kPath, false>;
    if (choice.task == KernelTask::kBaseline)
      return choice.startIsProgram ? cudaErrorNotSupported : launch(baselineKernel<LeanLane>);
    if (!choice.startIsProgram)
      return launch(laneKernel < LeanLane, sizeof(Number) == sizeof(float) ? 8 : 4 >);
  }
  return choice.task == KernelTask::kBaseline ? cudaErrorNotSupported
                                              : launch(laneKernel<TraceLane<Number, kPath, true>, 4>);
}

template <class Number>
cudaError_t launchIn(const KernelChoice& choice, Launch launch) {
  if (choice.path == kQuadratic) return launchPath<Number, kQuadratic>(choice, launch);
  if (choice.path == kPolynomial) return launchPath<Number, kPolynomial>(choice, launch);
  return launchPath<Number, kProgram>(choice, launch);
}

}  // namespace

cudaError_t launchOrbitKernel(const KernelChoice& choice, void* job, uint lanes, cudaStream_t stream) {
  const Launch launch{job, lanes, stream};
  return choice.wide ? launchIn<double>(choice, launch) : launchIn<float>(choice, launch);
}

}  // namespace gb
