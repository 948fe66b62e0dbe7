// Measures and develops films on a CUDA card.
#pragma once

#include "backend/cuda/cuda_frame.h"
#include "backend/gpu/memory_pool.h"

namespace gb {

class CudaFilmReader final : public FilmReader {
 public:
  // `blocks` fill the card.
  CudaFilmReader(std::shared_ptr<CudaQueue> queue, uint blocks);

  void beginMeasuring(std::span<const ChannelReader> channels, bool makesFrame) override;
  FilmMeasures endMeasuring() override;
  Picture develop(std::span<const ChannelReader> channels, const ToneTables& tone, int depth) override;

 private:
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

  MemoryPool<GpuBuffer> densities_;
  MemoryPool<GpuBuffer> tables_;
  MemoryPool<GpuBuffer> pictures_;
  MemoryPool<Download> fetchedPictures_;
};

}  // namespace gb
