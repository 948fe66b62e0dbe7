// Measures, filters and develops a film, without copying it to the host.
#include "kernels/gpu/film_jobs.h"
#include "kernels/gpu/launch.h"
#include "kernels/picture/tone_maths.h"

namespace gb {
namespace {

GB_METHOD uint firstIndex() { return blockIdx.x * blockDim.x + threadIdx.x; }
GB_METHOD uint indexStride() { return gridDim.x * blockDim.x; }

struct FilmMaths : Passes<true> {
#include "kernels/gpu/film.inl"
};

// Calls `use(bits)` for this thread's share of its channel's densities.
template <class Use>
GB_METHOD void forDensities(const FilmJob& job, const Use& use) {
  const ChannelReader& channel = job.channels[blockIdx.y];
  GB_NO_UNROLL for (std::uint64_t index = firstIndex(); index < std::uint64_t{channel.width} * channel.height;
                    index += indexStride()) {
    const auto pixel = static_cast<uint>(index);
    use(ToneMaths::floatBitsToUint(
        FilmMaths::measuredDensity(job, blockIdx.y, pixel % channel.width, pixel / channel.width)));
  }
}

__global__ void findExtremes(const __grid_constant__ FilmJob job) {
  Extremes range{};
  forDensities(job, [&](uint bits) { range = widened(range, extremesOfOne(bits)); });
  Extremes& all = job.summary->extremes[blockIdx.y];
  atomicMax(&all.notLeast, range.notLeast);
  atomicMax(&all.notLeastLit, range.notLeastLit);
  atomicMax(&all.greatest, range.greatest);
}

__global__ void countBins(const __grid_constant__ FilmJob job) {
  const ChannelTone binning = binningOf(job.summary->extremes[blockIdx.y]);
  forDensities(job, [&](uint bits) {
    if (bits != 0) atomicAdd(&job.summary->bins[blockIdx.y][rankBin(binning, bits)], 1U);
  });
}

__global__ void sumNoise(const __grid_constant__ FilmJob job) {
  constexpr uint kLanes = 32;
  const ChannelReader& channel = job.channels[blockIdx.y];
  if (channel.evenWeight == 0) return;
  NoiseSums sums{};
  GB_NO_UNROLL for (std::uint64_t pair = firstIndex(); pair < halfBufferPairs(channel); pair += indexStride())
      addHalfBufferPair(channel, pair, sums);
  for (uint apart = kLanes / 2; apart > 0; apart /= 2) {
    const auto other = [&](double own) { return __shfl_xor_sync(~0U, own, static_cast<int>(apart)); };
    sums = added(sums, {other(sums.light), other(sums.squares), other(sums.products)});
  }
  if (firstIndex() % kLanes == 0) job.summary->noise[blockIdx.y][firstIndex() / kLanes] = sums;
}

__global__ void readFilm(const __grid_constant__ FilmJob job) {
  const Raster& strip = job.densities;
  float peak = 0;
  GB_NO_UNROLL for (uint index = firstIndex(); index < strip.columns * strip.rows; index += indexStride())
      peak = fmaxf(peak, FilmMaths::readPixel(job, blockIdx.y, index % strip.columns, index / strip.columns));
  if (job.noise.columns != 0) atomicMax(&job.summary->peaks[blockIdx.y], ToneMaths::floatBitsToUint(peak));
}

__global__ void runPass(const __grid_constant__ PassJob job) {
  withPass(job.pass, [&](auto pass) {
    GB_NO_UNROLL for (uint index = firstIndex(); index < job.columns * job.rows; index += indexStride())
        Passes<true>::doPass(decltype(pass)::value, job, blockIdx.y, index % job.columns,
                             index / job.columns);
  });
}

}  // namespace

const void* passKernel() { return reinterpret_cast<const void*>(runPass); }

const void* filmKernel(int which) {
  void (*const kernels[])(FilmJob) = {readFilm, findExtremes, countBins, sumNoise};
  return reinterpret_cast<const void*>(kernels[which]);
}

}  // namespace gb
