#include "gpu/cuda/cuda_film_reader.h"

#include <bit>
#include <numeric>

#include "kernels/gpu/cuda_blocks.h"
#include "kernels/gpu/launch.h"

namespace gb {
namespace {

ImageSize imageOf(const ChannelReader& channel) { return {channel.width, channel.height}; }

}  // namespace

CudaFilmReader::CudaFilmReader(std::shared_ptr<CudaQueue> queue, uint blocks)
    : queue_(std::move(queue)),
      blocks_(blocks),
      route_(std::make_shared<WindowRoute>(queue_->stream().context())),
      summary_(queue_, sizeof(FilmSummary)),
      fetchedSummary_(queue_, sizeof(FilmSummary)) {}

std::shared_ptr<GpuBuffer> CudaFilmReader::takeBuffer(MemoryPool<GpuBuffer>& pool, std::size_t bytes) {
  return pool.take(bytes, [&](std::size_t size) { return std::make_unique<CudaBuffer>(queue_, size); });
}

uint CudaFilmReader::blocksFor(std::size_t pixels) const {
  return static_cast<uint>(std::min<std::size_t>(blocks_, (pixels + kLanesPerBlock - 1) / kLanesPerBlock));
}

std::shared_ptr<float> CudaFilmReader::take(std::size_t count) {
  const std::shared_ptr<GpuBuffer> buffer = takeBuffer(rasters_, count * sizeof(float));
  return {buffer, buffer->as<float>()};
}

void CudaFilmReader::run(const PassJob& job) {
  PassJob argument = job;
  std::vector<std::shared_ptr<GpuBuffer>> tables;
  const auto uploaded = [&](std::span<const std::byte> bytes) -> const void* {
    if (bytes.empty()) return nullptr;
    tables.emplace_back(takeBuffer(tables_, bytes.size()))->write(bytes);
    return tables.back()->address();
  };
  argument.tone.ranks = static_cast<const float*>(uploaded(ranksOf(job.tone)));
  argument.tone.palette = static_cast<const Rgb*>(uploaded(paletteOf(job.tone)));
  queue_->stream().launch(passKernel(), &argument, blocksFor(std::size_t{job.columns} * job.rows),
                          job.layers);
}

void CudaFilmReader::read(std::span<const ChannelReader> channels, ReadingJob job) {
  std::ranges::copy(channels, std::begin(job.channels));
  queue_->stream().launch(readingKernel(), &job,
                          blocksFor(std::size_t{job.densities.columns} * job.densities.rows),
                          static_cast<uint>(channels.size()));
}

void CudaFilmReader::filter(std::span<const ChannelReader> channels, const Filtering& filtering,
                            const Raster& result) {
  const auto count = static_cast<uint>(channels.size());
  PyramidFilter pyramid(*this, filtering, result, count);
  const Raster noise = pyramid.beginStrip(0, result.rows);
  read(channels, {{},
                  {rowOf(noise, count, 0), noise.columns, noise.rows},
                  noise,
                  0,
                  filtering.scale(),
                  summary_.as<uint>(offsetof(FilmSummary, peaks))});
  pyramid.endStrip(0, result.rows);
  past_ = pyramid.finish();
}

void CudaFilmReader::beginMeasuring(std::span<const ChannelReader> channels,
                                    const std::optional<Filtering>& ofFrame) {
  const ImageSize size = imageOf(channels.front());
  channels_ = channels.size();
  frame_.reset();
  past_.reset();
  FilmJob job{
      .channels = {}, .summary = summary_.as<FilmSummary>(), .densities = nullptr, .filtered = nullptr};
  std::ranges::copy(channels, std::begin(job.channels));
  const std::size_t bytes = offsetof(FilmSummary, bins) + channels_ * sizeof(FilmSummary::bins[0]);
  summary_.clear(bytes);
  if (ofFrame) {
    const std::shared_ptr<GpuBuffer> densities =
        takeBuffer(densities_, channels_ * size.pixels() * sizeof(float));
    if (ofFrame->strength > 0) {
      filter(channels, *ofFrame, {densities->as<float>(), channels.front().width, channels.front().height});
      job.filtered = densities->as<float>();
    } else {
      job.densities = densities->as<float>();
    }
    frame_ = makeCudaFrame(route_, densities, size, channels_);
  }
  const auto rows = static_cast<uint>(channels_);
  queue_->stream().launch(extremesKernel(), &job, blocksFor(size.pixels()), rows);
  queue_->stream().launch(binningKernel(), &job, blocksFor(size.pixels()), rows);
  queue_->stream().launch(noiseKernel(), &job, kNoiseWarps / kWarpsPerBlock, rows);
  fetchedSummary_.begin(summary_, 0, bytes);
}

FilmMeasures CudaFilmReader::endMeasuring() {
  const auto& summary = *reinterpret_cast<const FilmSummary*>(fetchedSummary_.await().data());
  FilmMeasures measures{.levels = {}, .noise = {}, .frame = std::move(frame_), .past = std::move(past_)};
  for (std::size_t channel = 0; channel < channels_; ++channel) {
    measures.levels.emplace_back(summary.extremes[channel], [&](const ChannelTone& /*binning*/) {
      return std::vector<std::uint64_t>(std::begin(summary.bins[channel]), std::end(summary.bins[channel]));
    });
    measures.levels.back().keepPeak(std::bit_cast<float>(summary.peaks[channel]));
    measures.noise.push_back(std::accumulate(std::begin(summary.noise[channel]),
                                             std::end(summary.noise[channel]), NoiseSums{}, added));
  }
  return measures;
}

Picture CudaFilmReader::picture(std::span<const ChannelReader> channels, const DeviceFrame* frame,
                                const ToneTables& tone, int depth) {
  constexpr uint kMostPixelsAtOnce = 1U << 22U;
  Picture picture(imageOf(channels.front()));
  const uint width = channels.front().width;
  const uint height = channels.front().height;
  const std::size_t rowBytes = std::size_t{width} * (depth == 8 ? 3 : 6);
  const uint rowsAtOnce = std::min(height, kMostPixelsAtOnce / width);
  const std::shared_ptr<float> strip =
      frame != nullptr ? nullptr : take(channels.size() * rowsAtOnce * width);
  const std::shared_ptr<GpuBuffer> samples = takeBuffer(pictures_, rowsAtOnce * rowBytes);
  const std::shared_ptr<Download> fetched = fetchedPictures_.take(
      rowsAtOnce * rowBytes, [&](std::size_t size) { return std::make_unique<CudaDownload>(queue_, size); });
  for (uint row = 0; row < height; row += rowsAtOnce) {
    const uint rows = std::min(rowsAtOnce, height - row);
    const Raster densities = frame != nullptr
                                 ? Raster{densitiesOf(*frame) + std::size_t{row} * width, width, height}
                                 : Raster{strip.get(), width, rows};
    if (frame == nullptr) read(channels, {{}, densities, {}, row, 1, nullptr});
    develop(densities, rows, tone.map(), {samples->address(), depth});
    fetched->begin(*samples, 0, rows * rowBytes);
    const auto place = picture.samples().subspan(3 * std::size_t{row} * width).begin();
    if (depth == 8) std::ranges::transform(fetched->awaitAs<std::uint8_t>(), place, fromEightBits);
    if (depth != 8) std::ranges::copy(fetched->awaitAs<std::uint16_t>(), place);
  }
  return picture;
}

}  // namespace gb
