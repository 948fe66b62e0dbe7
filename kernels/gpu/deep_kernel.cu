// The deep zoom's kernel.
#include "kernels/deep/deep_maths.h"
#include "kernels/gpu/cuda_warp.h"
#include "kernels/gpu/deep_job.h"
#include "kernels/gpu/launch.h"

namespace gb {
namespace {

struct DeepWarp : DeepMaths<true> {
  const DeepJob& job;

#include "kernels/gpu/deep_lane.inl"
};

// Left to choose, ptxas spills on newer cards to fit more blocks.
__global__ void __launch_bounds__(kLanesPerBlock, residentBlocks(true, kProgram))
    deepZoomKernel(const __grid_constant__ DeepJob job) {
  DeepWarp{{job.setup}, job}.runLane();
}

}  // namespace

const void* deepKernel() { return reinterpret_cast<const void*>(deepZoomKernel); }

}  // namespace gb
