#include "gpu/cuda/cuda_stream.h"

#include <fmt/format.h>

#include "base/error.h"
#include "base/platform.h"
#include "kernels/gpu/cuda_blocks.h"

namespace gb {
namespace {

// The runtime has no calls for this, and the program must start where there is no driver. 0 is success.
template <class... Arguments>
int callDriver(const char* name, Arguments... arguments) {
  const auto function = reinterpret_cast<int (*)(Arguments...)>(findLibraryFunction("libcuda.so.1", name));
  return function != nullptr ? function(arguments...) : -1;
}

}  // namespace

void checkCuda(cudaError_t status, const std::string& doing) {
  if (status == cudaSuccess) return;
  cudaGetLastError();
  throw DeviceError(fmt::format("CUDA failed while {}: {}", doing, cudaGetErrorString(status)));
}

void ignoreCuda(cudaError_t status) {
  if (status != cudaSuccess) cudaGetLastError();
}

CudaStream::CudaStream(std::shared_ptr<const CudaContext> context, bool isUrgent)
    : context_(std::move(context)) {
  checkCuda(context_->select(), "opening the card");
  checkCuda(cudaStreamCreateWithPriority(&stream_, cudaStreamNonBlocking, isUrgent ? -1 : 0),
            "opening the card");
}

CudaStream::~CudaStream() {
  ignoreCuda(context_->select());
  ignoreCuda(cudaStreamDestroy(stream_));
}

cudaStream_t CudaStream::use() const {
  checkCuda(context_->select(), "selecting the card");
  return stream_;
}

void CudaStream::launch(const void* kernel, void* job, uint blocks, uint rowsOfBlocks) const {
  checkCuda(cudaLaunchKernel(kernel, dim3(blocks, rowsOfBlocks), dim3(kLanesPerBlock), &job, 0, use()),
            "launching a kernel");
}

void CudaStream::wait() const {
  CudaEvent end(*this);
  end.record(*this);
  end.wait();
}

CudaEvent::CudaEvent(const CudaStream& stream) {
  static_cast<void>(stream.use());
  checkCuda(cudaEventCreateWithFlags(&event_, cudaEventBlockingSync | cudaEventDisableTiming),
            "making an event");
}

CudaEvent::~CudaEvent() { ignoreCuda(cudaEventDestroy(event_)); }

void CudaEvent::record(const CudaStream& stream) {
  checkCuda(cudaEventRecord(event_, stream.use()), "running a kernel");
  isPending_ = true;
}

bool CudaEvent::isPassed() {
  if (!isPending_) return true;
  const cudaError_t status = cudaEventQuery(event_);
  if (status == cudaErrorNotReady) {
    ignoreCuda(status);
    return false;
  }
  checkCuda(status, "running a kernel");
  isPending_ = false;
  return true;
}

void CudaEvent::wait() {
  if (!isPassed()) checkCuda(cudaEventSynchronize(event_), "running a kernel");
  isPending_ = false;
}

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
