#include "gpu/gpu_film_reader.h"

#include <bit>
#include <numeric>

namespace gb {
namespace {

ImageSize imageOf(const ChannelReader& channel) { return {channel.width, channel.height}; }

}  // namespace

void GpuFilmReader::read(std::span<const ChannelReader> channels, FilmJob job) {
  std::ranges::copy(channels, std::begin(job.channels));
  launch(kReadFilm, job, static_cast<uint>(channels.size()), {job.densities.columns, job.densities.rows});
}

void GpuFilmReader::filter(std::span<const ChannelReader> channels, const Filtering& filtering,
                           const Raster& result) {
  const auto count = static_cast<uint>(channels.size());
  PyramidFilter pyramid(passes(), filtering, result, count);
  const Raster noise = pyramid.beginStrip(0, result.rows);
  read(channels, {.summary = summary_->as<FilmSummary>(),
                  .densities = {rowOf(noise, count, 0), noise.columns, noise.rows},
                  .noise = noise,
                  .scale = filtering.scale()});
  pyramid.endStrip(0, result.rows);
  past_ = pyramid.finish();
}

void GpuFilmReader::beginMeasuring(std::span<const ChannelReader> channels,
                                   const std::optional<Filtering>& ofFrame) {
  const ImageSize size = imageOf(channels.front());
  channels_ = channels.size();
  frame_.reset();
  past_.reset();
  if (!summary_) summary_ = gpu_.allocate(sizeof(FilmSummary));
  if (!fetchedSummary_) fetchedSummary_ = gpu_.allocateDownload(sizeof(FilmSummary));
  FilmJob job{.summary = summary_->as<FilmSummary>()};
  std::ranges::copy(channels, std::begin(job.channels));
  const std::size_t bytes = offsetof(FilmSummary, bins) + channels_ * sizeof(FilmSummary::bins[0]);
  summary_->clear(bytes);
  if (ofFrame) {
    frame_ = takeFrame(size, channels_);
    job.densities = {frame_->values(), channels.front().width, channels.front().height};
    ofFrame->strength > 0 ? filter(channels, *ofFrame, job.densities)
                          : read(channels, {.densities = job.densities, .scale = 1});
  }
  for (const int kernel : {kFindExtremes, kCountBins, kSumNoise})
    launch(kernel, job, static_cast<uint>(channels_), size);
  fetchedSummary_->begin(*summary_, 0, bytes);
}

FilmMeasures GpuFilmReader::endMeasuring() {
  const auto& summary = *reinterpret_cast<const FilmSummary*>(fetchedSummary_->await().data());
  FilmMeasures measures{.levels = {}, .noise = {}, .frame = std::move(frame_), .past = std::move(past_)};
  for (std::size_t channel = 0; channel < channels_; ++channel) {
    measures.levels.emplace_back(summary.extremes[channel], [&](const ChannelTone& /*binning*/) {
      return std::vector<std::uint64_t>(std::begin(summary.bins[channel]), std::end(summary.bins[channel]));
    });
    measures.levels.back().keepPeak(std::bit_cast<float>(summary.peaks[channel]));
    measures.noise.push_back(std::accumulate(std::begin(summary.noise[channel]),
                                             std::end(summary.noise[channel]), NoiseSums{}, added));
  }
  if (channels_ != kSpectrumAndSum) return measures;
  std::ranges::transform(std::span(measures.levels).subspan(1), measures.levels.front().layerLight.begin(),
                         &Levels::light);
  measures.levels.erase(measures.levels.begin() + 1, measures.levels.end());
  return measures;
}

Picture GpuFilmReader::picture(std::span<const ChannelReader> channels, const DeviceFrame* frame,
                               const Scene& look, const ToneTables& tone, int depth) {
  constexpr uint kMostPixelsAtOnce = 1U << 22U;
  // Any glow and any supersampling allow strips of this many rows.
  constexpr uint kRowStep = 48;
  const uint width = channels.front().width;
  const uint height = channels.front().height;
  const uint rowsAtOnce = std::min(height, kMostPixelsAtOnce / width / kRowStep * kRowStep);
  const std::shared_ptr<float> memory =
      frame != nullptr ? nullptr : passes().take(channels.size() * rowsAtOnce * width);
  const auto stripAt = [&](uint row) {
    const uint rows = std::min(rowsAtOnce, height - row);
    if (frame != nullptr)
      return Strip{{frame->values() + std::size_t{row} * width, width, height}, row, rows};
    const Raster densities{memory.get(), width, rows};
    read(channels, {.densities = densities, .firstRow = row, .scale = 1});
    return Strip{densities, row, rows};
  };
  const Finisher finisher(passes(), look, tone.map());
  for (uint row = 0; finisher.glowStep() != 0 && row < height; row += rowsAtOnce)
    finisher.gatherGlow(passes(), stripAt(row));
  finisher.spreadGlow();

  Picture picture(look.image, Contents::kAny);
  const auto side = static_cast<uint>(supersampleOf(look));
  const std::size_t rowBytes = look.image.columns() * (depth == 8 ? 3 : 6);
  const std::shared_ptr<GpuBuffer> samples =
      pictures_.take(rowsAtOnce / side * rowBytes, [&](std::size_t size) { return gpu_.allocate(size); });
  const std::shared_ptr<Download> fetched = fetchedPictures_.take(
      rowsAtOnce / side * rowBytes, [&](std::size_t size) { return gpu_.allocateDownload(size); });
  for (uint row = 0; row < height; row += rowsAtOnce) {
    const Strip strip = stripAt(row);
    finisher.finish(passes(), strip, {samples->address(), depth});
    fetched->begin(*samples, 0, strip.rows / side * rowBytes);
    const auto place = picture.samples().subspan(3 * look.image.columns() * (row / side)).begin();
    if (depth == 8) std::ranges::transform(fetched->awaitAs<std::uint8_t>(), place, fromEightBits);
    if (depth != 8) std::ranges::copy(fetched->awaitAs<std::uint16_t>(), place);
  }
  return picture;
}

}  // namespace gb
