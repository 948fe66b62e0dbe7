#include "gpu/cuda/compiled_kernels.h"

#include "backend/backend.h"
#include "gpu/cuda/nvrtc.h"

namespace gb {

#if CUDART_VERSION >= 12080
CompiledKernels::Loaded CompiledKernels::build(const KernelChoice& kernel, const CudaStream& stream) {
  const std::string ptx = compileToPtx(kernel);
  const std::string doing = "loading the formula's kernel";
  static_cast<void>(stream.use());
  cudaLibrary_t library = nullptr;
  checkCuda(cudaLibraryLoadData(&library, ptx.c_str(), nullptr, nullptr, 0, nullptr, nullptr, 0), doing);
  const std::shared_ptr<void> owner(library,
                                    [](cudaLibrary_t unused) { ignoreCuda(cudaLibraryUnload(unused)); });
  cudaKernel_t entry = nullptr;
  checkCuda(cudaLibraryGetKernel(&entry, library, "compiledKernel"), doing);
  // The driver puts off its own compiling until this. It fails if it is older than NVRTC.
  cudaFuncAttributes attributes{};
  checkCuda(cudaFuncGetAttributes(&attributes, static_cast<const void*>(entry)), doing);
  return {owner, entry};
}
#else
CompiledKernels::Loaded CompiledKernels::build(const KernelChoice& /*kernel*/, const CudaStream& /*stream*/) {
  throw DeviceError("Compiling it needs a greenbrot that was built with CUDA 12.8 or later");
}
#endif

void CompiledKernels::collect() {
  Loaded& loaded = loaded_[building_];
  try {
    loaded = built_.get();
  } catch (const DeviceError& error) {
    if (notify_) notify_(std::string("The formula is interpreted, which is slower. ") + error.what());
  }
}

const void* CompiledKernels::find(const KernelChoice& kernel, bool waits) {
  if (!hasNvrtc()) return nullptr;
  while (!loaded_.contains(kernel)) {
    if (!built_.valid()) {
      building_ = kernel;
      built_ = std::async(std::launch::async, build, kernel, std::cref(stream_));
    }
    if (!waits && built_.wait_for(std::chrono::seconds(0)) != std::future_status::ready) return nullptr;
    collect();
  }
  return loaded_.at(kernel).entry;
}

}  // namespace gb
