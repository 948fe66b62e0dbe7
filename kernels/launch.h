// The CUDA entry points.
#pragma once

#include <cuda_runtime.h>

#include "kernels/kernel_choice.h"

namespace gb {

// `job` is the TraceJob or EscapeJob of the chosen precision. The lanes are rounded up to whole blocks.
// With no lanes, the kernel is only loaded.
cudaError_t launchOrbitKernel(const KernelChoice& choice, void* job, uint lanes, cudaStream_t stream);

inline constexpr uint kLanesPerBlock = 128;

}  // namespace gb
