// A CUDA device's queue of work.
#pragma once

#include <cuda_runtime.h>

#include <string>

#include "kernels/portable.h"

namespace gb {

// Throws DeviceError. The error is also cleared, or the next call that asks for the last one would be blamed.
void checkCuda(cudaError_t status, const std::string& doing);
// For a call whose failure changes nothing.
void ignoreCuda(cudaError_t status);

class CudaStream {
 public:
  // An urgent stream's work goes ahead of other streams' that is waiting.
  explicit CudaStream(int device, bool isUrgent = false);
  CudaStream(const CudaStream&) = delete;
  CudaStream& operator=(const CudaStream&) = delete;
  ~CudaStream();

  // Also makes the device the calling thread's current one.
  [[nodiscard]] cudaStream_t use() const;
  // The kernel takes `job` by value, in blocks of kLanesPerBlock.
  void launch(const void* kernel, void* job, uint blocks, uint rowsOfBlocks = 1) const;
  void wait() const;
  [[nodiscard]] int device() const { return device_; }

 private:
  int device_;
  cudaStream_t stream_ = nullptr;
};

// A place in a stream's queue.
class CudaEvent {
 public:
  explicit CudaEvent(const CudaStream& stream);
  CudaEvent(const CudaEvent&) = delete;
  CudaEvent& operator=(const CudaEvent&) = delete;
  ~CudaEvent();

  // Moves it to the queue's end.
  void record(const CudaStream& stream);
  [[nodiscard]] bool isPassed();
  void wait();

 private:
  cudaEvent_t event_ = nullptr;
  bool isPending_ = false;
};

}  // namespace gb
