#include "backend/cuda/cuda_stream.h"

#include <fmt/format.h>

#include "backend/backend.h"
#include "scene/numbers.h"

namespace gb {

void checkCuda(cudaError_t status, const std::string& doing) {
  if (status == cudaSuccess) return;
  cudaGetLastError();
  throw DeviceError(fmt::format("CUDA failed while {}: {}", doing, cudaGetErrorString(status)));
}

CudaStream::CudaStream(int device) : device_(device) {
  checkCuda(cudaSetDevice(device), "opening the card");
  // Waiting threads then sleep, and leave their cores to the sampler and the window. It is only a wish.
  if (cudaSetDeviceFlags(cudaDeviceScheduleBlockingSync) != cudaSuccess) cudaGetLastError();
  checkCuda(cudaStreamCreateWithFlags(&stream_, cudaStreamNonBlocking), "opening the card");
}

CudaStream::~CudaStream() {
  if (cudaSetDevice(device_) != cudaSuccess || cudaStreamDestroy(stream_) != cudaSuccess) cudaGetLastError();
}

cudaStream_t CudaStream::use() const {
  checkCuda(cudaSetDevice(device_), "selecting the card");
  return stream_;
}

void CudaStream::wait() const { checkCuda(cudaStreamSynchronize(use()), "running a kernel"); }

void CudaBuffer::Free::operator()(std::byte* memory) const {
  if (cudaSetDevice(device) != cudaSuccess || cudaFree(memory) != cudaSuccess) cudaGetLastError();
}

CudaBuffer::CudaBuffer(std::shared_ptr<const CudaStream> stream, std::size_t bytes)
    : stream_(std::move(stream)), size_(bytes), memory_(nullptr, Free{stream_->device()}) {
  static_cast<void>(stream_->use());
  void* memory = nullptr;
  const cudaError_t status = cudaMalloc(&memory, bytes);
  if (status == cudaErrorMemoryAllocation) {
    cudaGetLastError();
    throw DeviceError(
        fmt::format("the card has no room for another {}; try a smaller picture, or --backend cpu",
                    describeBytes(static_cast<double>(bytes))));
  }
  checkCuda(status, "allocating memory");
  memory_.reset(static_cast<std::byte*>(memory));
  clear();
}

void CudaBuffer::write(std::size_t offset, std::span<const std::byte> bytes) {
  checkCuda(cudaMemcpyAsync(memory_.get() + offset, bytes.data(), bytes.size(), cudaMemcpyHostToDevice,
                            stream_->use()),
            "copying to the card");
  // The copy may still be reading the caller's bytes.
  stream_->wait();
}

void CudaBuffer::read(std::size_t offset, std::span<std::byte> bytes) {
  // A kernel's failure must show before the copy overwrites anything.
  stream_->wait();
  checkCuda(cudaMemcpyAsync(bytes.data(), memory_.get() + offset, bytes.size(), cudaMemcpyDeviceToHost,
                            stream_->use()),
            "copying from the card");
  stream_->wait();
}

void CudaBuffer::clear() {
  checkCuda(cudaMemsetAsync(memory_.get(), 0, size_, stream_->use()), "clearing memory");
}

}  // namespace gb
