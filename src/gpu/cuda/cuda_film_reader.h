// Measures and develops films on a CUDA card.
#pragma once

#include "gpu/cuda/cuda_frame.h"
#include "gpu/memory_pool.h"
#include "kernels/gpu/film_jobs.h"

namespace gb {

class CudaFilmReader final : public FilmReader, private PassDevice {
 public:
  // `blocks` fill the card.
  CudaFilmReader(std::shared_ptr<CudaQueue> queue, uint blocks);

  void beginMeasuring(std::span<const ChannelReader> channels,
                      const std::optional<Filtering>& ofFrame) override;
  FilmMeasures endMeasuring() override;
  Picture picture(std::span<const ChannelReader> channels, const DeviceFrame* frame, const ToneTables& tone,
                  int depth) override;

 private:
  std::shared_ptr<float> take(std::size_t count) override;
  void run(const PassJob& job) override;
  [[nodiscard]] const void* home() const override { return queue_.get(); }
  void filter(std::span<const ChannelReader> channels, const Filtering& filtering, const Raster& result);
  void read(std::span<const ChannelReader> channels, ReadingJob job);
  std::shared_ptr<GpuBuffer> takeBuffer(MemoryPool<GpuBuffer>& pool, std::size_t bytes);
  [[nodiscard]] uint blocksFor(std::size_t pixels) const;

  std::shared_ptr<CudaQueue> queue_;
  uint blocks_;
  std::shared_ptr<WindowRoute> route_;
  CudaBuffer summary_;
  CudaDownload fetchedSummary_;
  // Of the measuring that has begun.
  std::size_t channels_ = 0;
  std::shared_ptr<const DeviceFrame> frame_;
  std::shared_ptr<const FilterPast> past_;

  MemoryPool<GpuBuffer> densities_;
  MemoryPool<GpuBuffer> rasters_;
  MemoryPool<GpuBuffer> tables_;
  MemoryPool<GpuBuffer> pictures_;
  MemoryPool<Download> fetchedPictures_;
};

}  // namespace gb
