// Memory on a CUDA card, and the pinned host memory that copies go through, so that they do not block.
#pragma once

#include <optional>

#include "gpu/cuda/cuda_stream.h"
#include "gpu/gpu.h"

namespace gb {

class PinnedMemory {
 public:
  PinnedMemory(const CudaStream& stream, std::size_t bytes);

  [[nodiscard]] std::span<std::byte> bytes() const { return {memory_.get(), size_}; }

 private:
  struct Free {
    void operator()(std::byte* memory) const { ignoreCuda(cudaFreeHost(memory)); }
  };

  std::size_t size_;
  std::unique_ptr<std::byte, Free> memory_;
};

// A stream that copies to the card without waiting.
class CudaQueue {
 public:
  explicit CudaQueue(std::shared_ptr<const CudaContext> context, bool isUrgent = false)
      : stream_(std::move(context), isUrgent), uploaded_(stream_) {}

  [[nodiscard]] const CudaStream& stream() const { return stream_; }
  void upload(std::byte* target, std::span<const std::byte> bytes);

 private:
  CudaStream stream_;
  // Its first used_ bytes are needed until the event has passed.
  std::optional<PinnedMemory> staging_;
  std::size_t used_ = 0;
  CudaEvent uploaded_;
};

class CudaBuffer final : public GpuBuffer {
 public:
  CudaBuffer(std::shared_ptr<CudaQueue> queue, std::size_t bytes);

  void write(std::span<const std::byte> bytes) override { queue_->upload(memory_.get(), bytes); }
  void clear(std::size_t bytes) override;
  [[nodiscard]] std::size_t size() const override { return size_; }
  [[nodiscard]] std::byte* address() const override { return memory_.get(); }

 private:
  struct Free {
    std::shared_ptr<const CudaContext> context;
    void operator()(std::byte* memory) const;
  };

  std::shared_ptr<CudaQueue> queue_;
  std::size_t size_;
  std::unique_ptr<std::byte, Free> memory_;
};

class CudaDownload final : public Download {
 public:
  CudaDownload(std::shared_ptr<CudaQueue> queue, std::size_t bytes);

  void begin(const GpuBuffer& source, std::size_t offset, std::size_t bytes) override;
  [[nodiscard]] bool isDone() override { return copied_.isPassed(); }
  std::span<const std::byte> await() override;
  [[nodiscard]] std::size_t size() const override { return memory_.bytes().size(); }

 private:
  std::shared_ptr<CudaQueue> queue_;
  PinnedMemory memory_;
  std::size_t used_ = 0;
  CudaEvent copied_;
};

}  // namespace gb
