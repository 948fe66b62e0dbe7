// The film's kernels and the passes on a CUDA card.
#pragma once

#include "gpu/cuda/cuda_frame.h"
#include "gpu/gpu_film_reader.h"

namespace gb {

class CudaFilmReader final : public GpuFilmReader, private PassDevice {
 public:
  // `blocks` fill the card.
  CudaFilmReader(Gpu& gpu, std::shared_ptr<CudaQueue> queue, uint blocks);

 private:
  PassDevice& passes() override { return *this; }
  void launch(int kernel, FilmJob job, uint channels, ImageSize size) override;
  std::shared_ptr<const DeviceFrame> takeFrame(ImageSize size, std::size_t channels) override;

  std::shared_ptr<float> take(std::size_t count) override;
  void run(const PassJob& job) override;
  [[nodiscard]] const void* home() const override { return queue_.get(); }

  std::shared_ptr<GpuBuffer> takeBuffer(MemoryPool<GpuBuffer>& pool, std::size_t bytes);
  [[nodiscard]] uint blocksFor(std::size_t pixels) const;

  std::shared_ptr<CudaQueue> queue_;
  uint blocks_;
  std::shared_ptr<WindowRoute> route_;
  MemoryPool<GpuBuffer> frames_;
  MemoryPool<GpuBuffer> rasters_;
  MemoryPool<GpuBuffer> tables_;
};

}  // namespace gb
