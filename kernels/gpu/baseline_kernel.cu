// The program that anyone would write first, for `bench` to compare with: a thread traces one sample to its
// end, and replays it if it escaped. And a bare loop of adds, which no tracer can beat.
#include "kernels/gpu/jobs.h"
#include "kernels/gpu/launch.h"
#include "kernels/orbit/scalar_maths.h"

namespace gb {
namespace {

using Maths = ScalarMaths<float>;

GB_METHOD void countPoint(const BaselineJob<float>& job, Maths::Complex point, int plane, bool odd,
                          uint weightShift) {
  const Projection<float>& view = job.setup.view;
  const Maths::Spot spot = Maths::spotOf(view, point);
  if (!Maths::isInView(view, spot)) return;
  const uint pixel = pixelIndex(view.rowStride, view.tileShift, uint(spot.row), uint(spot.column));
  const CounterLayout layout = job.setup.counters;
  std::uint64_t* counter = job.counters + uint(plane) * planeCounters(layout) + counterOf(layout, pixel, odd);
  atomicAdd(reinterpret_cast<unsigned long long*>(counter), 1ULL << weightShift);
}

template <int kPath>
__global__ void oneSampleKernel(const __grid_constant__ BaselineJob<float> job) {
  const uint thread = blockIdx.x * blockDim.x + threadIdx.x;
  if (thread >= job.sampleCount) return;
  const TraceSetup<float>& setup = job.setup;
  const uint place = job.firstOffset + thread;
  const uint index = Maths::cellOfSlot(job.batch, job.firstSlot + place / job.batch.passCount);
  const uint pass = job.batch.firstPass + 2 * (place % job.batch.passCount);
  const Cell cell = job.cells[index];
  const Maths::Complex c =
      Maths::sampleOf(Maths::sequenceOf(setup.region, job.batch, index, cell), pass, job.batch.random != 0);
  if (setup.counting.mandelbrot != 0 && Maths::isInMainBulbs(c)) return;

  Maths::Stepper<kPath> stepper{setup.dynamics};
  const Maths::Drive drive = stepper.driveAt(c);
  const Maths::OrbitState start = stepper.startAt(c);
  Maths::OrbitState state = start;
  int escapeTime = 0;
  do {
    if (escapeTime++ == setup.counting.limit) return;
    stepper.advance(state, drive);
  } while (stepper.goesOn(state));

  const int plane = planeOf(setup.counting, escapeTime);
  state = start;
  for (int k = 1; plane >= 0 && k <= escapeTime; ++k) {
    stepper.advance(state, drive);
    if (k <= setup.counting.skip) continue;
    const Maths::Complex point = Maths::plotted(setup.view, state.z, c);
    countPoint(job, point, plane, pass % 2 == 1, cell.weightShift);
    if (setup.view.mirror == kMirrorBoth)
      countPoint(job, Maths::conjugate(point), plane, pass % 2 == 1, cell.weightShift);
  }
}

__global__ void scatter(const __grid_constant__ ScatterJob job) {
  const uint lane = blockIdx.x * blockDim.x + threadIdx.x;
  for (uint add = 0; add < job.addsEach; ++add)
    atomicAdd(reinterpret_cast<unsigned long long*>(job.counters + scatteredPlace(lane, add, job.shift)),
              1ULL);
}

}  // namespace

const void* scatterKernel() { return reinterpret_cast<const void*>(scatter); }

const void* baselineKernel(int path) {
  if (path == kQuadratic) return reinterpret_cast<const void*>(oneSampleKernel<kQuadratic>);
  if (path == kPolynomial) return reinterpret_cast<const void*>(oneSampleKernel<kPolynomial>);
  return reinterpret_cast<const void*>(oneSampleKernel<kProgram>);
}

}  // namespace gb
