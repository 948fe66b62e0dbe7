// Measures, filters and develops films on a GPU.
#pragma once

#include "gpu/gpu.h"
#include "gpu/memory_pool.h"
#include "kernels/gpu/film_jobs.h"

namespace gb {

class GpuFilmReader : public FilmReader {
 public:
  void beginMeasuring(std::span<const ChannelReader> channels,
                      const std::optional<Filtering>& ofFrame) override;
  FilmMeasures endMeasuring() override;
  Picture picture(std::span<const ChannelReader> channels, const DeviceFrame* frame, const Scene& look,
                  const ToneTables& tone, int depth) override;

 protected:
  explicit GpuFilmReader(Gpu& gpu) : gpu_(gpu) {}

  virtual PassDevice& passes() = 0;
  // For the first `channels` of the job, over that many pixels of each.
  virtual void launch(int kernel, FilmJob job, uint channels, ImageSize size) = 0;
  // With any values.
  virtual std::shared_ptr<const DeviceFrame> takeFrame(ImageSize size, std::size_t channels) = 0;

  Gpu& gpu_;

 private:
  void read(std::span<const ChannelReader> channels, FilmJob job);
  void filter(std::span<const ChannelReader> channels, const Filtering& filtering, const Raster& result);

  std::unique_ptr<GpuBuffer> summary_;
  std::unique_ptr<Download> fetchedSummary_;
  // Of the measuring that has begun.
  std::size_t channels_ = 0;
  std::shared_ptr<const DeviceFrame> frame_;
  std::shared_ptr<const FilterPast> past_;

  MemoryPool<GpuBuffer> pictures_;
  MemoryPool<Download> fetchedPictures_;
};

}  // namespace gb
