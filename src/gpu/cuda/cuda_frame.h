// Frames that stay on a CUDA card, and how the window gets at them.
#pragma once

#include <mutex>

#include "gpu/cuda/cuda_memory.h"

namespace gb {

// A card's route to the window. It has its own stream, so that the window never waits for a tracing launch.
class WindowRoute {
 public:
  explicit WindowRoute(std::shared_ptr<const CudaContext> context)
      : queue_(std::make_shared<CudaQueue>(std::move(context), true)) {}

  [[nodiscard]] const CudaStream& stream() const { return queue_->stream(); }
  // For any thread.
  void fetch(const GpuBuffer& source, std::span<std::byte> target);

 private:
  std::shared_ptr<CudaQueue> queue_;
  std::mutex mutex_;
  std::unique_ptr<Download> piece_;
};

struct CudaFrame final : DeviceFrame {
  [[nodiscard]] std::unique_ptr<GlLink> linkTo(unsigned glBuffer) const override;
  [[nodiscard]] float* values() const override { return densities->as<float>(); }
  [[nodiscard]] bool canBeLinked() const override { return true; }
  [[nodiscard]] std::size_t bytes() const { return size.pixels() * channels * sizeof(float); }

  [[nodiscard]] Grid download() const override {
    Grid grid(size, channels);
    route->fetch(*densities, std::as_writable_bytes(grid.values()));
    return grid;
  }

  std::shared_ptr<WindowRoute> route;
  std::shared_ptr<const GpuBuffer> densities;
  ImageSize size;
  std::size_t channels = 0;
};

}  // namespace gb
