// The kernels that are compiled for formulas, on one CUDA card.
#pragma once

#include <future>
#include <map>

#include "base/error.h"
#include "gpu/cuda/cuda_stream.h"
#include "kernels/gpu/kernel_choice.h"

namespace gb {

class CompiledKernels {
 public:
  // `notify` is told why a kernel could not be made. The stream must outlive this.
  CompiledKernels(const CudaStream& stream, Notify notify) : stream_(stream), notify_(std::move(notify)) {}

  // Null while it is being compiled, and if it cannot be.
  const void* find(const KernelChoice& kernel, bool waits);

 private:
  struct Loaded {
    std::shared_ptr<void> library{};
    const void* entry = nullptr;
  };

  static Loaded build(const KernelChoice& kernel, const CudaStream& stream);
  void collect();

  const CudaStream& stream_;
  Notify notify_;
  std::map<KernelChoice, Loaded> loaded_;
  // One at a time: while a formula is being typed, most are never wanted again.
  KernelChoice building_;
  std::future<Loaded> built_;
};

}  // namespace gb
