// NVIDIA cards, through the CUDA runtime. cuda_absent.cpp takes its place in a build without nvcc.
#pragma once

#include "base/error.h"
#include "gpu/gpu.h"

namespace gb {

GpuSurvey surveyCuda();
std::unique_ptr<Gpu> openCudaGpu(unsigned index, bool isGuest, const Notify& notify);

}  // namespace gb
