// Measures, filters and develops a film, without copying it to the host.
#include "kernels/gpu/film_jobs.h"
#include "kernels/gpu/launch.h"
#include "kernels/picture/tone_maths.h"

namespace gb {
namespace {

GB_METHOD uint firstIndex() { return blockIdx.x * blockDim.x + threadIdx.x; }
GB_METHOD uint indexStride() { return gridDim.x * blockDim.x; }

GB_METHOD float shownDensity(const FilmJob& job, uint channel, uint row, uint column) {
  const ChannelReader& reader = job.channels[channel];
  return job.filtered != nullptr
             ? job.filtered[(std::uint64_t{channel} * reader.height + row) * reader.width + column]
             : densityAt(reader, row, column);
}

// Calls `use(pixel, density)` for this thread's share of its channel.
template <class Use>
GB_METHOD void forDensities(const FilmJob& job, const Use& use) {
  const ChannelReader& channel = job.channels[blockIdx.y];
  GB_NO_UNROLL for (std::uint64_t index = firstIndex(); index < std::uint64_t{channel.width} * channel.height;
                    index += indexStride()) {
    const auto pixel = static_cast<uint>(index);
    use(pixel, shownDensity(job, blockIdx.y, pixel / channel.width, pixel % channel.width));
  }
}

__global__ void findExtremes(const __grid_constant__ FilmJob job) {
  const std::uint64_t first = std::uint64_t{job.channels[0].width} * job.channels[0].height * blockIdx.y;
  Extremes range{};
  forDensities(job, [&](uint pixel, float density) {
    if (job.densities != nullptr) job.densities[first + pixel] = density;
    range = widened(range, extremesOfOne(ToneMaths::floatBitsToUint(density)));
  });
  Extremes& all = job.summary->extremes[blockIdx.y];
  atomicMax(&all.notLeast, range.notLeast);
  atomicMax(&all.notLeastLit, range.notLeastLit);
  atomicMax(&all.greatest, range.greatest);
}

__global__ void countBins(const __grid_constant__ FilmJob job) {
  const ChannelTone binning = binningOf(job.summary->extremes[blockIdx.y]);
  forDensities(job, [&](uint /*pixel*/, float density) {
    if (density > 0) atomicAdd(&job.summary->bins[blockIdx.y][ToneMaths::rankBin(binning, density)], 1U);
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

__global__ void readFilm(const __grid_constant__ ReadingJob job) {
  const ChannelReader& channel = job.channels[blockIdx.y];
  const Raster& strip = job.densities;
  float peak = 0;
  GB_NO_UNROLL for (uint index = firstIndex(); index < strip.columns * strip.rows; index += indexStride()) {
    const uint row = min(job.firstRow + index / strip.columns, channel.height - 1);
    const uint column = min(index % strip.columns, channel.width - 1);
    const float density = densityAt(channel, row, column);
    peak = fmaxf(peak, density);
    rowOf(strip, blockIdx.y, 0)[index] = density * job.scale;
    if (job.noise.values != nullptr)
      rowOf(job.noise, blockIdx.y, 0)[index] = noiseAt(channel, row, column) * job.scale;
  }
  if (job.peaks != nullptr) atomicMax(&job.peaks[blockIdx.y], ToneMaths::floatBitsToUint(peak));
}

__global__ void runPass(const __grid_constant__ PassJob job) {
  withPass(job.pass, [&](auto pass) {
    GB_NO_UNROLL for (uint index = firstIndex(); index < job.columns * job.rows; index += indexStride())
        Passes<true>::doPass(decltype(pass)::value, job, blockIdx.y, index % job.columns,
                             index / job.columns);
  });
}

}  // namespace

const void* readingKernel() { return reinterpret_cast<const void*>(readFilm); }
const void* passKernel() { return reinterpret_cast<const void*>(runPass); }
const void* extremesKernel() { return reinterpret_cast<const void*>(findExtremes); }
const void* binningKernel() { return reinterpret_cast<const void*>(countBins); }
const void* noiseKernel() { return reinterpret_cast<const void*>(sumNoise); }

}  // namespace gb
