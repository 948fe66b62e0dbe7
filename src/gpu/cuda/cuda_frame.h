// Frames that stay on a CUDA card, and how the window gets at them.
#pragma once

#include <mutex>

#include "gpu/cuda/cuda_memory.h"

namespace gb {

// A card's way to the window. It has a stream of its own, so that the window never waits for a tracing
// launch.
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

std::shared_ptr<const DeviceFrame> makeCudaFrame(std::shared_ptr<WindowRoute> route,
                                                 std::shared_ptr<const GpuBuffer> densities, ImageSize size,
                                                 std::size_t channels);

}  // namespace gb
