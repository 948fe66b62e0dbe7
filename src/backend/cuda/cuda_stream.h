// A CUDA device's queue of work, and memory on it.
#pragma once

#include <cuda_runtime.h>

#include "backend/gpu/gpu.h"

namespace gb {

// Throws DeviceError. The error is also cleared, or the next call that asks for the last one would be blamed.
void checkCuda(cudaError_t status, const std::string& doing);

class CudaStream {
 public:
  explicit CudaStream(int device);
  CudaStream(const CudaStream&) = delete;
  CudaStream& operator=(const CudaStream&) = delete;
  ~CudaStream();

  // Also makes the device the calling thread's current one.
  [[nodiscard]] cudaStream_t use() const;
  void wait() const;
  [[nodiscard]] int device() const { return device_; }

 private:
  int device_;
  cudaStream_t stream_ = nullptr;
};

class CudaBuffer final : public GpuBuffer {
 public:
  CudaBuffer(std::shared_ptr<const CudaStream> stream, std::size_t bytes);

  void write(std::size_t offset, std::span<const std::byte> bytes) override;
  void read(std::size_t offset, std::span<std::byte> bytes) override;
  void clear() override;
  [[nodiscard]] void* address() const override { return memory_.get(); }
  [[nodiscard]] std::size_t size() const { return size_; }

 private:
  struct Free {
    int device;
    void operator()(std::byte* memory) const;
  };

  std::shared_ptr<const CudaStream> stream_;
  std::size_t size_;
  std::unique_ptr<std::byte, Free> memory_;
};

}  // namespace gb
