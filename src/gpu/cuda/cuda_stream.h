// A CUDA card's context, and its queues of work.
#pragma once

#include <memory>
#include <string>

#include <cuda_runtime.h>

#include "kernels/portable.h"

namespace gb {

// Throws DeviceError. The error is also cleared, or the next call that asks for the last one would be blamed.
void checkCuda(cudaError_t status, const std::string& doing);
// For a call whose failure changes nothing.
void ignoreCuda(cudaError_t status);

// The runtime's own context stays on the card until the process ends, and other libraries share it. Inside
// another program, such as Python, this is therefore a private one, which goes when its last user does.
class CudaContext {
 public:
  CudaContext(int device, bool isPrivate);
  CudaContext& operator=(CudaContext&&) = delete;
  ~CudaContext();

  // For the calling thread.
  [[nodiscard]] cudaError_t select() const;

 private:
  int device_;
  // Null for the runtime's own.
  void* handle_ = nullptr;
};

class CudaStream {
 public:
  // An urgent stream's work goes ahead of other streams' that is waiting.
  explicit CudaStream(std::shared_ptr<const CudaContext> context, bool isUrgent = false);
  CudaStream& operator=(CudaStream&&) = delete;
  ~CudaStream();

  // Also makes the device the calling thread's current one.
  [[nodiscard]] cudaStream_t use() const;
  // The kernel takes `job` by value, in blocks of kLanesPerBlock.
  void launch(const void* kernel, void* job, uint blocks, uint rowsOfBlocks = 1) const;
  void wait() const;
  [[nodiscard]] const std::shared_ptr<const CudaContext>& context() const { return context_; }

 private:
  std::shared_ptr<const CudaContext> context_;
  cudaStream_t stream_ = nullptr;
};

// A place in a stream. A thread that waits for it sleeps, leaving its core to the sampler and the window.
class CudaEvent {
 public:
  explicit CudaEvent(const CudaStream& stream);
  CudaEvent& operator=(CudaEvent&&) = delete;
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
