// What a card's streams and memory belong to.
#pragma once

#include <cuda_runtime.h>

namespace gb {

// The runtime's own context stays on the card until the process ends, and other libraries share it. Inside
// another program, such as Python, this is therefore a private one, which goes when its last user does.
class CudaContext {
 public:
  CudaContext(int device, bool isPrivate);
  CudaContext(const CudaContext&) = delete;
  CudaContext& operator=(const CudaContext&) = delete;
  ~CudaContext();

  // For the calling thread.
  [[nodiscard]] cudaError_t select() const;

 private:
  int device_;
  // Null for the runtime's own.
  void* handle_ = nullptr;
};

}  // namespace gb
