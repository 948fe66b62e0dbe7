// Measures and develops films on a CUDA card.
#pragma once

#include "backend/cuda/cuda_frame.h"
#include "backend/gpu/memory_pool.h"

namespace gb {

class CudaFilmReader final : public FilmReader, private FilterDevice {
 public:
  // `blocks` fill the card.
  CudaFilmReader(std::shared_ptr<CudaQueue> queue, uint blocks);

  void beginMeasuring(std::span<const ChannelReader> channels,
                      const std::optional<Filtering>& ofFrame) override;
  FilmMeasures endMeasuring() override;
  Picture develop(std::span<const ChannelReader> channels, const DeviceFrame* frame, const ToneTables& tone,
                  int depth) override;

 private:
  std::shared_ptr<float> take(std::size_t count) override;
  void run(const FilterJob& job) override;
  [[nodiscard]] const void* home() const override { return queue_.get(); }
  void filter(std::span<const ChannelReader> channels, const Filtering& filtering, const Planes& result);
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
  MemoryPool<GpuBuffer> filterMemory_;
  MemoryPool<GpuBuffer> tables_;
  MemoryPool<GpuBuffer> pictures_;
  MemoryPool<Download> fetchedPictures_;
};

}  // namespace gb
