// Readies a film for the window without copying it to the host.
#include "kernels/launch.h"
#include "kernels/tone_maths.h"

namespace gb {
namespace {

GB_METHOD std::uint64_t firstIndex() { return blockIdx.x * blockDim.x + threadIdx.x; }
GB_METHOD std::uint64_t indexStride() { return std::uint64_t{gridDim.x} * blockDim.x; }

__global__ void resolveKernel(const __grid_constant__ ResolveJob job) {
  const uint width = job.channel.width;
  Extremes range{};
  for (std::uint64_t index = firstIndex(); index < std::uint64_t{width} * job.channel.height;
       index += indexStride()) {
    const float density =
        densityAt(job.channel, static_cast<uint>(index) / width, static_cast<uint>(index) % width);
    job.densities[index] = density;
    range = widened(range, extremesOfOne(ToneMaths::floatBitsToUint(density)));
  }
  atomicMax(&job.extremes->notLeast, range.notLeast);
  atomicMax(&job.extremes->notLeastLit, range.notLeastLit);
  atomicMax(&job.extremes->greatest, range.greatest);
}

__global__ void binKernel(const __grid_constant__ BinJob job) {
  for (std::uint64_t index = firstIndex(); index < job.count; index += indexStride()) {
    if (job.densities[index] > 0)
      atomicAdd(&job.bins[ToneMaths::rankBin(job.binning, job.densities[index])], 1U);
  }
}

}  // namespace

cudaError_t launchResolve(ResolveJob job, uint lanes, cudaStream_t stream) {
  return launchLanes(resolveKernel, &job, lanes, stream);
}
cudaError_t launchBinning(BinJob job, uint lanes, cudaStream_t stream) {
  return launchLanes(binKernel, &job, lanes, stream);
}

}  // namespace gb
