#include "gpu/cuda/cuda_stream.h"

#include <fmt/format.h>

#include "backend/backend.h"
#include "kernels/gpu/cuda_blocks.h"

namespace gb {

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

}  // namespace gb
