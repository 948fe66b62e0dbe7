#include "gpu/cuda/cuda_memory.h"

#include <fmt/format.h>

#include <algorithm>

#include "base/error.h"
#include "scene/numbers.h"

namespace gb {

PinnedMemory::PinnedMemory(const CudaStream& stream, std::size_t bytes) : size_(bytes) {
  static_cast<void>(stream.use());
  void* memory = nullptr;
  checkCuda(cudaHostAlloc(&memory, bytes, cudaHostAllocDefault), "pinning memory");
  memory_.reset(static_cast<std::byte*>(memory));
}

void CudaQueue::upload(std::byte* target, std::span<const std::byte> bytes) {
  // Pinned memory cannot be paged out, so large uploads go through it in pieces.
  constexpr std::size_t kStagingBytes = std::size_t{8} << 20U;
  if (!staging_) staging_.emplace(stream_, kStagingBytes);
  for (std::size_t done = 0; done < bytes.size(); done += kStagingBytes) {
    const std::span<const std::byte> piece =
        bytes.subspan(done, std::min(kStagingBytes, bytes.size() - done));
    if (used_ + piece.size() > kStagingBytes) uploaded_.wait();
    if (uploaded_.isPassed()) used_ = 0;
    const std::span<std::byte> staged = staging_->bytes().subspan(used_, piece.size());
    std::ranges::copy(piece, staged.begin());
    checkCuda(
        cudaMemcpyAsync(target + done, staged.data(), piece.size(), cudaMemcpyHostToDevice, stream_.use()),
        "copying to the card");
    used_ += piece.size();
    uploaded_.record(stream_);
  }
}

void CudaBuffer::Free::operator()(std::byte* memory) const {
  ignoreCuda(context->select());
  ignoreCuda(cudaFree(memory));
}

CudaBuffer::CudaBuffer(std::shared_ptr<CudaQueue> queue, std::size_t bytes)
    : queue_(std::move(queue)), size_(bytes), memory_(nullptr, Free{queue_->stream().context()}) {
  static_cast<void>(queue_->stream().use());
  void* memory = nullptr;
  const cudaError_t status = cudaMalloc(&memory, bytes);
  if (status == cudaErrorMemoryAllocation) {
    ignoreCuda(status);
    throw DeviceError(
        fmt::format("the card has no room for another {}; try a smaller picture, or --backend cpu",
                    describeBytes(static_cast<double>(bytes))));
  }
  checkCuda(status, "allocating memory");
  memory_.reset(static_cast<std::byte*>(memory));
}

void CudaBuffer::clear(std::size_t bytes) {
  checkCuda(cudaMemsetAsync(memory_.get(), 0, bytes, queue_->stream().use()), "clearing memory");
}

CudaDownload::CudaDownload(std::shared_ptr<CudaQueue> queue, std::size_t bytes)
    : queue_(std::move(queue)), memory_(queue_->stream(), bytes), copied_(queue_->stream()) {}

void CudaDownload::begin(const GpuBuffer& source, std::size_t offset, std::size_t bytes) {
  checkCuda(cudaMemcpyAsync(memory_.bytes().data(), source.address() + offset, bytes, cudaMemcpyDeviceToHost,
                            queue_->stream().use()),
            "copying from the card");
  used_ = bytes;
  copied_.record(queue_->stream());
}

std::span<const std::byte> CudaDownload::await() {
  copied_.wait();
  return memory_.bytes().first(used_);
}

}  // namespace gb
