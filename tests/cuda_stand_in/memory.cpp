// Memory, and copies.
#include <algorithm>
#include <cstring>
#include <mutex>
#include <random>
#include <vector>

#include "cuda_stand_in/runtime.h"

namespace stand_in {
namespace {

struct Allocation {
  int device;
  bool isPinned;
  std::vector<char> bytes;
};

struct Heap {
  std::mutex mutex;
  std::map<const char*, Allocation> allocations;
};

Heap& heap() {
  static Heap& only = *new Heap;
  return only;
}

bool isAllocated(const void* memory, std::size_t bytes, bool isPinned) {
  const std::scoped_lock lock(heap().mutex);
  const char* first = static_cast<const char*>(memory);
  auto after = heap().allocations.upper_bound(first);
  if (after == heap().allocations.begin()) return false;
  const auto& [start, allocation] = *--after;
  return allocation.device == currentDevice() && allocation.isPinned == isPinned &&
         first + bytes <= start + allocation.bytes.size();
}

// What new memory holds. It has numbers of both signs and all sizes, since any one value may be harmless.
std::vector<char> rubbish(std::size_t size) {
  constexpr std::size_t kPeriod = 4099;
  std::vector<char> bytes(size);
  std::minstd_rand random(size);
  std::generate_n(bytes.begin(), std::min(size, kPeriod), [&] { return static_cast<char>(random() >> 8U); });
  for (std::size_t done = kPeriod; done < size; done *= 2)
    std::memcpy(&bytes[done], bytes.data(), std::min(done, size - done));
  return bytes;
}

cudaError_t allocate(void** memory, std::size_t bytes, bool isPinned) {
  std::size_t used = bytes;
  for (const auto& [start, end] : allocationsOn(currentDevice())) used += end - start;
  if (!isPinned && used > faults().memory) return fail(cudaErrorMemoryAllocation);
  Allocation allocation{currentDevice(), isPinned, rubbish(bytes)};
  *memory = allocation.bytes.data();
  count([&](Usage& usage) {
    ++usage.allocations;
    usage.pinnedBytes += isPinned ? bytes : 0;
  });
  const std::scoped_lock lock(heap().mutex);
  heap().allocations.emplace(static_cast<const char*>(*memory), std::move(allocation));
  return cudaSuccess;
}

cudaError_t release(void* memory) {
  std::unique_lock lock(heap().mutex);
  const auto found = heap().allocations.find(static_cast<const char*>(memory));
  if (found == heap().allocations.end()) return fail(cudaErrorInvalidValue);
  lock.unlock();
  finishDevice(found->second.device);
  lock.lock();
  heap().allocations.erase(found);
  return cudaSuccess;
}

}  // namespace

int liveAllocations() {
  const std::scoped_lock lock(heap().mutex);
  return static_cast<int>(heap().allocations.size());
}

ptx::Allocations allocationsOn(int device) {
  const std::scoped_lock lock(heap().mutex);
  ptx::Allocations found;
  for (const auto& [start, allocation] : heap().allocations) {
    const auto address = reinterpret_cast<std::uintptr_t>(start);
    if (allocation.device == device && !allocation.isPinned)
      found[address] = address + allocation.bytes.size();
  }
  return found;
}

}  // namespace stand_in

using namespace stand_in;

cudaError_t cudaMalloc(void** devPtr, std::size_t size) { return allocate(devPtr, size, false); }
cudaError_t cudaHostAlloc(void** pHost, std::size_t size, unsigned /*flags*/) {
  return allocate(pHost, size, true);
}
cudaError_t cudaFree(void* devPtr) { return release(devPtr); }
cudaError_t cudaFreeHost(void* ptr) { return release(ptr); }

cudaError_t cudaMemsetAsync(void* devPtr, int value, std::size_t count, cudaStream_t stream) {
  if (!isAllocated(devPtr, count, false)) return fail(cudaErrorInvalidValue);
  return enqueue(stream, [=] { std::memset(devPtr, value, count); });
}

// Stricter than CUDA, which takes memory that is not pinned, and waits.
cudaError_t cudaMemcpyAsync(void* dst, const void* src, std::size_t count, cudaMemcpyKind kind,
                            cudaStream_t stream) {
  if (!isAllocated(dst, count, kind == cudaMemcpyDeviceToHost) ||
      !isAllocated(src, count, kind == cudaMemcpyHostToDevice))
    return fail(cudaErrorInvalidValue);
  return enqueue(stream, [=] {
    std::memcpy(dst, src, count);
    stand_in::count([&](Usage& used) {
      used.bytesToHost += kind == cudaMemcpyDeviceToHost ? count : 0;
      used.bytesToCard += kind == cudaMemcpyHostToDevice ? count : 0;
    });
  });
}
