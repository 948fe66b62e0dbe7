// Makes frames that stay on a CUDA card, and shares them with OpenGL.
#pragma once

#include "backend/cuda/cuda_stream.h"

namespace gb {

class CudaFrames {
 public:
  explicit CudaFrames(std::shared_ptr<const CudaStream> stream) : stream_(std::move(stream)) {}

  std::shared_ptr<const DeviceFrame> resolve(std::span<const ChannelReader> channels, uint lanes);

 private:
  std::shared_ptr<CudaBuffer> unusedBuffer(std::size_t bytes);

  std::shared_ptr<const CudaStream> stream_;
  // Freeing waits for the whole device, so the buffers of frames that have gone are used again.
  std::vector<std::shared_ptr<CudaBuffer>> pool_;
  std::unique_ptr<CudaBuffer> scratch_;
};

}  // namespace gb
