#include "gpu/cuda/cuda_context.h"

#include "base/platform.h"

namespace gb {
namespace {

// The runtime has no calls for this, and the program must start where there is no driver. 0 is success.
template <class... Arguments>
int callDriver(const char* name, Arguments... arguments) {
  const auto function = reinterpret_cast<int (*)(Arguments...)>(findLibraryFunction("libcuda.so.1", name));
  return function != nullptr ? function(arguments...) : -1;
}

}  // namespace

CudaContext::CudaContext(int device, bool isPrivate) : device_(device) {
  int card = 0;
  if (isPrivate && (callDriver("cuDeviceGet", &card, device) != 0 ||
                    callDriver("cuCtxCreate_v2", &handle_, 0U, card) != 0))
    handle_ = nullptr;
}

CudaContext::~CudaContext() {
  if (handle_ != nullptr) callDriver("cuCtxDestroy_v2", handle_);
}

cudaError_t CudaContext::select() const {
  if (handle_ == nullptr) return cudaSetDevice(device_);
  return callDriver("cuCtxSetCurrent", handle_) == 0 ? cudaSuccess : cudaErrorDeviceUninitialized;
}

}  // namespace gb
