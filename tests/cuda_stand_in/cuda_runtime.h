// A stand-in for the CUDA runtime, for tests only. The unmodified .cu files compile against it as C++, and
// each warp runs as 32 fibers. It checks votes and pointers, but shows nothing about speed or races between
// warps.
#pragma once

#include <algorithm>
#include <bit>
#include <cstddef>
#include <cstdint>
#include <functional>
#include <utility>

// NOLINTBEGIN(readability-identifier-naming, bugprone-reserved-identifier, cert-dcl*, performance-enum-size):
// CUDA's names.
#define __global__
#define __grid_constant__
#define __launch_bounds__(...)
inline constexpr int CUDART_VERSION = 13000;

enum cudaError_t {
  cudaSuccess = 0,
  cudaErrorInvalidValue = 1,
  cudaErrorMemoryAllocation = 2,
  cudaErrorInsufficientDriver = 35,
  cudaErrorNoDevice = 100,
  cudaErrorInvalidDevice = 101,
  cudaErrorInvalidResourceHandle = 400,
  cudaErrorLaunchFailure = 719,
  cudaErrorNotSupported = 801,
  cudaErrorUnknown = 999,
};
enum cudaMemcpyKind { cudaMemcpyHostToDevice = 1, cudaMemcpyDeviceToHost = 2, cudaMemcpyDeviceToDevice = 3 };
inline constexpr unsigned cudaStreamNonBlocking = 1;
inline constexpr unsigned cudaDeviceScheduleBlockingSync = 4;

struct dim3 {
  explicit constexpr dim3(unsigned size = 1) : x(size) {}
  unsigned x;
};
struct cudaDeviceProp {
  char name[256];
  int major;
  int minor;
  int multiProcessorCount;
  int maxThreadsPerMultiProcessor;
};
struct cudaFuncAttributes {};
using cudaStream_t = struct StandInStream*;

extern thread_local constinit dim3 threadIdx;
extern thread_local constinit dim3 blockIdx;
extern thread_local constinit dim3 blockDim;
extern thread_local constinit dim3 gridDim;

cudaError_t cudaGetLastError();
const char* cudaGetErrorString(cudaError_t error);
cudaError_t cudaDriverGetVersion(int* version);
cudaError_t cudaGetDeviceCount(int* count);
cudaError_t cudaGetDeviceProperties(cudaDeviceProp* properties, int device);
cudaError_t cudaSetDevice(int device);
cudaError_t cudaSetDeviceFlags(unsigned flags);
cudaError_t cudaStreamCreateWithFlags(cudaStream_t* stream, unsigned flags);
cudaError_t cudaStreamDestroy(cudaStream_t stream);
cudaError_t cudaStreamSynchronize(cudaStream_t stream);
cudaError_t cudaMalloc(void** memory, std::size_t bytes);
cudaError_t cudaFree(void* memory);
cudaError_t cudaMemsetAsync(void* memory, int value, std::size_t bytes, cudaStream_t stream);
cudaError_t cudaMemcpyAsync(void* to, const void* from, std::size_t bytes, cudaMemcpyKind kind,
                            cudaStream_t stream);

namespace stand_in {
cudaError_t launch(const std::function<void()>& lane, dim3 grid, dim3 block, cudaStream_t stream);
// Waits for the whole warp, and returns what each lane offered.
const unsigned* exchange(unsigned mask, unsigned offered);
unsigned ballot(unsigned mask, bool condition);
// 1 on a card that is made to give wrong answers.
extern thread_local constinit unsigned long long wideAddShift;
}  // namespace stand_in

template <class Kernel>
cudaError_t cudaFuncGetAttributes(cudaFuncAttributes* /*attributes*/, Kernel* /*kernel*/) {
  return cudaSuccess;
}

template <class Job>
cudaError_t cudaLaunchKernel(void (*kernel)(Job), dim3 grid, dim3 block, void** arguments,
                             std::size_t /*sharedBytes*/, cudaStream_t stream) {
  static_assert(sizeof(Job) <= 4096, "the limit of a kernel's parameters");
  return stand_in::launch([kernel, job = *static_cast<const Job*>(arguments[0])] { kernel(job); }, grid,
                          block, stream);
}

// A device's lanes all run on one host thread, so plain arithmetic is atomic.
inline unsigned atomicAdd(unsigned* place, unsigned value) { return std::exchange(*place, *place + value); }
inline unsigned atomicMax(unsigned* place, unsigned value) {
  return std::exchange(*place, std::max(*place, value));
}
inline void atomicAdd(unsigned long long* place, unsigned long long value) {
  *reinterpret_cast<std::uint64_t*>(place) += value << stand_in::wideAddShift;
}
inline unsigned max(unsigned a, unsigned b) { return std::max(a, b); }
inline int __popc(unsigned bits) { return std::popcount(bits); }
inline unsigned __ballot_sync(unsigned mask, bool condition) { return stand_in::ballot(mask, condition); }
inline unsigned __shfl_xor_sync(unsigned mask, unsigned value, int distance) {
  return stand_in::exchange(mask, value)[(threadIdx.x % 32) ^ static_cast<unsigned>(distance)];
}
// NOLINTEND(readability-identifier-naming, bugprone-reserved-identifier, cert-dcl*, performance-enum-size)
