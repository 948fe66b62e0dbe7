#include <cuda_runtime.h>

#include <cstdio>
#include <cstdlib>
#include <cstring>
#include <map>
#include <mutex>
#include <sstream>
#include <string>
#include <vector>

#include "faults.h"
#include "runtime.h"
#include "warps.h"

struct StandInStream {
  int device;
};

namespace stand_in {
namespace {

Faults faultsFromEnvironment() {
  Faults read;
  const char* text = std::getenv("STAND_IN_CUDA");
  std::istringstream settings(text != nullptr ? text : "");
  for (std::string name, value; std::getline(settings, name, '=') && std::getline(settings, value, ',');) {
    if (name == "devices") read.devices = std::stoi(value);
    if (name == "driver") read.driverVersion = std::stoi(value);
    if (name == "memory") read.memory = std::stoull(value);
    if (name == "fail-launch") read.failLaunch = std::stol(value);
    if (name == "wrong-answers") read.wrongAnswers = value == "1";
    if (name == "fail-interop") read.failInterop = value == "1";
  }
  return read;
}

struct Allocation {
  int device;
  std::vector<char> bytes;
};

struct State {
  Faults faults = faultsFromEnvironment();
  Usage usage;
  std::mutex mutex;
  std::map<const char*, Allocation> allocations;
};

State& state() {
  static State shared;
  return shared;
}

thread_local int currentDevice = 0;
thread_local cudaError_t lastError = cudaSuccess;

bool hasCrashed() { return faults().failLaunch != 0 && usage().launches >= faults().failLaunch; }

bool isDeviceMemory(const void* memory, std::size_t bytes) {
  const std::scoped_lock lock(state().mutex);
  const char* first = static_cast<const char*>(memory);
  auto after = state().allocations.upper_bound(first);
  if (after == state().allocations.begin()) return false;
  const auto& [start, allocation] = *--after;
  return allocation.device == currentDevice && first + bytes <= start + allocation.bytes.size();
}

}  // namespace

thread_local constinit unsigned long long wideAddShift = 0;

void pretend(const Faults& faults) {
  state().faults = faults;
  usage().launches = 0;
  usage().bytesToHost = 0;
}
const Faults& faults() { return state().faults; }
Usage& usage() { return state().usage; }

cudaError_t fail(cudaError_t error) { return lastError = error; }

cudaError_t checkStream(cudaStream_t stream) {
  if (hasCrashed()) return fail(cudaErrorLaunchFailure);
  return stream != nullptr && stream->device == currentDevice ? cudaSuccess
                                                              : fail(cudaErrorInvalidResourceHandle);
}

cudaError_t launch(const std::function<void()>& lane, dim3 grid, dim3 block, cudaStream_t stream) {
  if (const cudaError_t status = checkStream(stream); status != cudaSuccess) return status;
  // Stricter than CUDA, where a forgotten error only misleads whoever asks next.
  if (lastError != cudaSuccess) return lastError;
  if (grid.x == 0 || block.x == 0 || block.x > 1024) return fail(cudaErrorInvalidValue);
  ++usage().launches;
  wideAddShift = faults().wrongAnswers ? 1 : 0;
  // As on a real card, a crash shows in the next call.
  if (!hasCrashed()) runGrid(lane, grid, block);
  return cudaSuccess;
}

}  // namespace stand_in

using namespace stand_in;

cudaError_t cudaGetLastError() { return std::exchange(lastError, cudaSuccess); }

const char* cudaGetErrorString(cudaError_t error) {
  switch (error) {
    case cudaErrorMemoryAllocation: return "out of memory";
    case cudaErrorLaunchFailure: return "unspecified launch failure";
    case cudaErrorNotSupported: return "operation not supported";
    case cudaErrorUnknown: return "unknown error";
    default: return "a call that the stand-in refuses";
  }
}

cudaError_t cudaDriverGetVersion(int* version) {
  *version = faults().driverVersion;
  return cudaSuccess;
}

cudaError_t cudaGetDeviceCount(int* count) {
  if (faults().driverVersion < CUDART_VERSION) return fail(cudaErrorInsufficientDriver);
  if (faults().devices == 0) return fail(cudaErrorNoDevice);
  *count = faults().devices;
  return cudaSuccess;
}

cudaError_t cudaGetDeviceProperties(cudaDeviceProp* properties, int device) {
  if (device < 0 || device >= faults().devices) return fail(cudaErrorInvalidDevice);
  *properties = {
      .name = {}, .major = 8, .minor = 6, .multiProcessorCount = 2, .maxThreadsPerMultiProcessor = 128};
  static_cast<void>(
      std::snprintf(std::data(properties->name), std::size(properties->name), "Stand-in card %d", device));
  return cudaSuccess;
}

cudaError_t cudaSetDevice(int device) {
  if (device < 0 || device >= faults().devices) return fail(cudaErrorInvalidDevice);
  currentDevice = device;
  return cudaSuccess;
}

cudaError_t cudaSetDeviceFlags(unsigned /*flags*/) { return cudaSuccess; }

cudaError_t cudaStreamCreateWithFlags(cudaStream_t* stream, unsigned /*flags*/) {
  *stream = new StandInStream{currentDevice};
  return cudaSuccess;
}

cudaError_t cudaStreamDestroy(cudaStream_t stream) {
  delete stream;
  return cudaSuccess;
}

cudaError_t cudaStreamSynchronize(cudaStream_t stream) { return checkStream(stream); }

cudaError_t cudaMalloc(void** memory, std::size_t bytes) {
  const std::scoped_lock lock(state().mutex);
  std::size_t used = bytes;
  for (const auto& [start, allocation] : state().allocations)
    used += allocation.device == currentDevice ? allocation.bytes.size() : 0;
  if (used > faults().memory) return fail(cudaErrorMemoryAllocation);
  // New memory holds rubbish, as on a card.
  Allocation allocation{currentDevice, std::vector<char>(bytes, 0x5a)};
  *memory = allocation.bytes.data();
  state().allocations.emplace(static_cast<const char*>(*memory), std::move(allocation));
  ++usage().allocations;
  ++usage().liveAllocations;
  return cudaSuccess;
}

cudaError_t cudaFree(void* memory) {
  const std::scoped_lock lock(state().mutex);
  if (state().allocations.erase(static_cast<const char*>(memory)) == 0) return fail(cudaErrorInvalidValue);
  --usage().liveAllocations;
  return cudaSuccess;
}

cudaError_t cudaMemsetAsync(void* memory, int value, std::size_t bytes, cudaStream_t stream) {
  if (const cudaError_t status = checkStream(stream); status != cudaSuccess) return status;
  if (!isDeviceMemory(memory, bytes)) return fail(cudaErrorInvalidValue);
  std::memset(memory, value, bytes);
  return cudaSuccess;
}

cudaError_t cudaMemcpyAsync(void* to, const void* from, std::size_t bytes, cudaMemcpyKind kind,
                            cudaStream_t stream) {
  if (const cudaError_t status = checkStream(stream); status != cudaSuccess) return status;
  if (!isDeviceMemory(kind == cudaMemcpyHostToDevice ? to : from, bytes)) return fail(cudaErrorInvalidValue);
  if (kind == cudaMemcpyDeviceToHost) usage().bytesToHost += bytes;
  std::memcpy(to, from, bytes);
  return cudaSuccess;
}
