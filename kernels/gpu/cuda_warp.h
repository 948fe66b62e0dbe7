// Gives the warps' code what it needs of CUDA. nvcc and NVRTC both compile this.
#pragma once

#include "kernels/gpu/cuda_blocks.h"
#include "kernels/gpu/jobs.h"

#define GB_ATOMIC_ADD(place, value) atomicAdd(&(place), value)
#define GB_ATOMIC_MAX(place, value) atomicMax(&(place), value)
#define GB_ATOMIC_EXCHANGE(place, value) atomicExch(&(place), value)
#define GB_ATOMIC_ADD_WIDE(place, value) atomicAdd(reinterpret_cast<Wide*>(&(place)), value)

namespace gb {

using Wide = unsigned long long;
static_assert(sizeof(Wide) == sizeof(std::uint64_t));

inline constexpr uint kWholeWarp = 0xffffffffU;

GB_METHOD uint lane() { return threadIdx.x % kWarpLanes; }
GB_METHOD uint warp() { return blockIdx.x * kWarpsPerBlock + threadIdx.x / kWarpLanes; }
GB_METHOD uint ballot(bool condition) { return __ballot_sync(kWholeWarp, condition); }
GB_METHOD uint fromFirstLane(uint value) { return __shfl_sync(kWholeWarp, value, 0); }
GB_METHOD void syncWarp() { __syncwarp(); }
GB_METHOD uint countBits(uint bits) { return static_cast<uint>(__popc(bits)); }
GB_METHOD uint highestBit(uint bits) { return 31U - static_cast<uint>(__clz(static_cast<int>(bits))); }
GB_METHOD Wide shifted(uint value, uint shift) { return Wide{value} << shift; }
GB_METHOD Wide wideProduct(uint a, uint b) { return Wide{a} * b; }
GB_METHOD Wide wholePart(float value) { return static_cast<Wide>(value); }

// A polynomial's coefficients, where a kernel knows them.
enum class Powers : char { kAny, kReal, kComplex };

// What is fixed when a kernel is compiled. A degree of 0 is read from the job.
template <class Precision, int kStepPath, bool kIsMandelbrot, int kKnownDegree, Powers kKnownPowers,
          bool kHasStartProgram>
struct Form {
  using Number = Precision;
  static constexpr int kPath = kStepPath;
  static constexpr bool kMandelbrot = kIsMandelbrot;
  static constexpr int kDegree = kKnownDegree;
  static constexpr Powers kPowers = kKnownPowers;
  static constexpr bool kStartMayBeProgram = kHasStartProgram;
  static constexpr int kResidentBlocks = residentBlocks(sizeof(Number) == sizeof(double), kPath);
};

template <class Form, bool kAnti, bool kSpectrum = false>
struct TraceWarp {
  using Job = TraceJob<typename Form::Number>;
  const Job& job;

  // clang-format off
#include "kernels/gpu/cuda_form.inl"
#include "kernels/gpu/cuda_counters.inl"
  // clang-format on

  GB_METHOD Complex& keptPoint(int k) {
    alignas(2 * sizeof(Number)) __shared__ Complex kept[kMostDrawSteps][kLanesPerBlock];
    return kept[k][threadIdx.x];
  }
  GB_METHOD void keepPoint(int k, Complex z) { keptPoint(k) = z; }

  // clang-format off
#include "kernels/gpu/trace.inl"
  // clang-format on
};

template <class Form>
struct WalkWarp {
  using Job = WalkJob<typename Form::Number>;
  const Job& job;

  // clang-format off
#include "kernels/gpu/cuda_form.inl"
#include "kernels/gpu/cuda_counters.inl"
#include "kernels/gpu/walk_lane.inl"
  // clang-format on

  static_assert(kWarpLanes * sizeof(WalkLane) <= sizeof(WarpQueues<Number>));
  GB_METHOD WalkLane& storedLane(uint index) { return reinterpret_cast<WalkLane*>(job.queues)[index]; }
  GB_METHOD Walker& storedWalker(uint place) { return reinterpret_cast<Walker*>(job.walkers)[place]; }

  // clang-format off
#include "kernels/gpu/walk_warp.inl"
  // clang-format on
};

template <class Form>
struct EscapeWarp {
  using Job = EscapeJob<typename Form::Number>;
  static constexpr bool kSpectrum = false;
  const Job& job;

  // clang-format off
#include "kernels/gpu/cuda_form.inl"
#include "kernels/gpu/escape.inl"
  // clang-format on
};

}  // namespace gb
