#include "backend/cuda/cuda_film_reader.h"

#include <numeric>

#include "kernels/gpu/cuda_blocks.h"
#include "kernels/gpu/film_jobs.h"
#include "kernels/gpu/launch.h"

namespace gb {
namespace {

ImageSize imageOf(const ChannelReader& channel) { return {channel.width, channel.height}; }

}  // namespace

CudaFilmReader::CudaFilmReader(std::shared_ptr<CudaQueue> queue, uint blocks)
    : queue_(std::move(queue)),
      blocks_(blocks),
      route_(std::make_shared<WindowRoute>(queue_->stream().device())),
      summary_(queue_, sizeof(FilmSummary)),
      fetchedSummary_(queue_, sizeof(FilmSummary)) {}

std::shared_ptr<GpuBuffer> CudaFilmReader::takeBuffer(MemoryPool<GpuBuffer>& pool, std::size_t bytes) {
  return pool.take(bytes, [&](std::size_t size) { return std::make_unique<CudaBuffer>(queue_, size); });
}

uint CudaFilmReader::blocksFor(std::size_t pixels) const {
  return static_cast<uint>(std::min<std::size_t>(blocks_, (pixels + kLanesPerBlock - 1) / kLanesPerBlock));
}

std::shared_ptr<float> CudaFilmReader::take(std::size_t count) {
  const std::shared_ptr<GpuBuffer> buffer = takeBuffer(filterMemory_, count * sizeof(float));
  return {buffer, buffer->as<float>()};
}

void CudaFilmReader::run(const FilterJob& job) {
  FilterJob argument = job;
  queue_->stream().launch(filterKernel(), &argument, blocksFor(std::size_t{job.columns} * job.rows),
                          job.layers);
}

void CudaFilmReader::filter(std::span<const ChannelReader> channels, const Filtering& filtering,
                            const Planes& result) {
  const auto count = static_cast<uint>(channels.size());
  BandFilter bands(*this, filtering, result, count);
  FilterInputJob input{.channels = {},
                       .channelCount = count,
                       .strip = bands.beginStrip(0, result.rows),
                       .scale = filtering.scale()};
  std::ranges::copy(channels, std::begin(input.channels));
  queue_->stream().launch(filterInputKernel(), &input, blocksFor(imageOf(channels.front()).pixels()), count);
  bands.endStrip(0, result.rows);
  past_ = bands.finish();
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
  const std::size_t bytes = offsetof(FilmSummary, bins) + channels_ * sizeof(FilmSummary::bins[0]);
  const auto rows = static_cast<uint>(channels_);
  summary_.clear(bytes);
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
    measures.noise.push_back(std::accumulate(std::begin(summary.noise[channel]),
                                             std::end(summary.noise[channel]), NoiseSums{}, added));
  }
  return measures;
}

Picture CudaFilmReader::develop(std::span<const ChannelReader> channels, const DeviceFrame* frame,
                                const ToneTables& tone, int depth) {
  constexpr std::size_t kMostPixelsAtOnce = std::size_t{1} << 23U;
  PictureJob job{};
  std::ranges::copy(channels, std::begin(job.channels));
  job.filtered = frame != nullptr ? densitiesOf(*frame) : nullptr;
  job.tone = tone.map();
  const auto upload = [&](std::span<const std::byte> bytes) {
    std::shared_ptr<GpuBuffer> table = takeBuffer(tables_, std::max<std::size_t>(bytes.size(), 1));
    if (!bytes.empty()) table->write(bytes);
    return table;
  };
  const std::shared_ptr<GpuBuffer> ranks = upload(std::as_bytes(tone.ranks()));
  const std::shared_ptr<GpuBuffer> palette = upload(std::as_bytes(tone.palette()));
  job.tone.ranks = ranks->as<const float>();
  job.tone.palette = palette->as<const Rgb>();

  Picture picture(imageOf(channels.front()));
  const std::size_t width = picture.size().columns();
  const std::size_t rowsAtOnce = std::min(picture.size().rows(), kMostPixelsAtOnce / width);
  const std::size_t pixelBytes = depth == 8 ? 3 : 6;
  const std::shared_ptr<GpuBuffer> samples = takeBuffer(pictures_, rowsAtOnce * width * pixelBytes);
  const std::shared_ptr<Download> fetched =
      fetchedPictures_.take(rowsAtOnce * width * pixelBytes,
                            [&](std::size_t size) { return std::make_unique<CudaDownload>(queue_, size); });
  if (depth == 8) job.eightBits = samples->as<std::uint8_t>();
  if (depth != 8) job.sixteenBits = samples->as<std::uint16_t>();
  for (std::size_t row = 0; row < picture.size().rows(); row += rowsAtOnce) {
    job.firstRow = static_cast<uint>(row);
    job.pixelCount = static_cast<uint>(std::min(rowsAtOnce, picture.size().rows() - row) * width);
    queue_->stream().launch(pictureKernel(), &job, blocksFor(job.pixelCount));
    fetched->begin(*samples, 0, job.pixelCount * pixelBytes);
    const auto place = picture.samples().subspan(3 * row * width).begin();
    if (depth == 8) std::ranges::transform(fetched->awaitAs<std::uint8_t>(), place, fromEightBits);
    if (depth != 8) std::ranges::copy(fetched->awaitAs<std::uint16_t>(), place);
  }
  return picture;
}

}  // namespace gb
