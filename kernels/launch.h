// The CUDA entry points.
#pragma once

#include <cuda_runtime.h>

#include "kernels/kernel_choice.h"
#include "kernels/resolve.h"
#include "kernels/tone.h"

namespace gb {

// `job` is the TraceJob or EscapeJob of the chosen precision. The lanes are rounded up to whole blocks.
// With no lanes, the kernel is only loaded.
cudaError_t launchOrbitKernel(const KernelChoice& choice, void* job, uint lanes, cudaStream_t stream);

// Writes a channel's densities row by row, and widens `extremes` to them.
struct ResolveJob {
  ChannelReader channel;
  float* densities;
  Extremes* extremes;
};
cudaError_t launchResolve(ResolveJob job, uint lanes, cudaStream_t stream);

// Counts the densities above zero by their rankBin().
struct BinJob {
  const float* densities;
  std::uint64_t count;
  ChannelTone binning;
  uint* bins;
};
cudaError_t launchBinning(BinJob job, uint lanes, cudaStream_t stream);

inline constexpr uint kLanesPerBlock = 128;

template <class Job>
cudaError_t launchLanes(void (*kernel)(Job), void* job, uint lanes, cudaStream_t stream) {
  return cudaLaunchKernel(kernel, dim3((lanes + kLanesPerBlock - 1) / kLanesPerBlock), dim3(kLanesPerBlock),
                          &job, 0, stream);
}

}  // namespace gb
