// Compiles the walkers' kernel for each path and precision.
#include "kernels/gpu/cuda_warp.h"
#include "kernels/gpu/launch.h"

namespace gb {
namespace {

template <class Form>
__global__ void __launch_bounds__(kLanesPerBlock, kResidentWalkBlocks)
    walkersKernel(const __grid_constant__ WalkJob<typename Form::Number> job) {
  WalkWarp<Form>{job}.runWarp();
}

template <class Number, int kPath>
const void* kernelOf() {
  return reinterpret_cast<const void*>(
      walkersKernel<Form<Number, kPath, false, 0, Powers::kAny, kPath == kProgram>>);
}

template <class Number>
const void* kernelIn(int path) {
  if (path == kProgram) return kernelOf<Number, kProgram>();
  return path == kQuadratic ? kernelOf<Number, kQuadratic>() : kernelOf<Number, kPolynomial>();
}

}  // namespace

const void* walkKernel(bool wide, int path) { return wide ? kernelIn<double>(path) : kernelIn<float>(path); }

}  // namespace gb
