#include "backend/backend.h"
#include "gpu/cuda/cuda_gpu.h"

namespace gb {

GpuSurvey surveyCuda() {
  return {.problem = "this greenbrot was built without CUDA; put nvcc on the PATH and build it again"};
}

std::unique_ptr<Gpu> openCudaGpu(unsigned /*index*/, bool /*isGuest*/, const Notify& /*notify*/) {
  throw DeviceError(surveyCuda().problem);
}

}  // namespace gb
