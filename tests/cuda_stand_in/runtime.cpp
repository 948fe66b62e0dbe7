// Devices, errors and the record of usage.
#include "cuda_stand_in/runtime.h"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <cstdlib>
#include <filesystem>
#include <fstream>
#include <mutex>
#include <sstream>
#include <utility>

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
    if (name == "multiprocessors") read.multiprocessors = std::stoi(value);
    if (name == "fail-launch") read.failLaunch = std::stol(value);
    if (name == "fail-when-there-is") read.failWhenThereIs = value;
    if (name == "lose-launch") read.loseLaunch = std::stol(value);
    if (name == "wrong-answers") read.wrongAnswers = std::stoi(value);
    if (name == "fail-interop") read.failInterop = value == "1";
  }
  return read;
}

void writeReport() {
  const char* path = std::getenv("STAND_IN_REPORT");
  if (path == nullptr) return;
  const Usage used = usage();
  std::ofstream(path) << fmt::format(
      R"({{"launches": {}, "compiled_kernels": {}, "waits": {}, "allocations": {}, "copied_bytes": {}, "slots": {}, "kernel_seconds": {}, )"
      R"("seconds_by_limit": {}, "slots_by_place": {}}})",
      used.launches, used.compiledKernels, used.waits, used.allocations, used.bytesToHost + used.bytesToCard,
      used.slots, used.kernelSeconds, used.secondsByLimit, used.slotsByPlace);
}

struct Record {
  std::mutex mutex;
  Faults faults = faultsFromEnvironment();
  Usage usage;
};

// Never freed, since cards may be closed at exit.
Record& record() {
  static Record& only = *new Record;
  static const int registered = std::atexit(writeReport);
  static_cast<void>(registered);
  return only;
}

thread_local int selectedDevice = 0;
thread_local cudaError_t lastError = cudaSuccess;

bool exists(int device) { return device >= 0 && device < faults().devices; }

}  // namespace

void pretend(const Faults& faults) {
  const std::scoped_lock lock(record().mutex);
  record().faults = faults;
  record().usage = {};
}

Faults faults() {
  const std::scoped_lock lock(record().mutex);
  return record().faults;
}

Usage usage() {
  const std::scoped_lock lock(record().mutex);
  return record().usage;
}

void count(const std::function<void(Usage&)>& change) {
  const std::scoped_lock lock(record().mutex);
  change(record().usage);
}

bool hasCrashed() {
  const std::scoped_lock lock(record().mutex);
  const std::string& sign = record().faults.failWhenThereIs;
  if (!sign.empty() && std::filesystem::exists(sign)) return true;
  return record().faults.failLaunch != 0 && record().usage.launches >= record().faults.failLaunch;
}

cudaError_t fail(cudaError_t error) { return lastError = error; }
cudaError_t unclearedError() { return lastError; }
int currentDevice() { return selectedDevice; }

}  // namespace stand_in

using namespace stand_in;

cudaError_t cudaGetLastError() { return std::exchange(lastError, cudaSuccess); }

const char* cudaGetErrorString(cudaError_t error) {
  switch (error) {
    case cudaErrorMemoryAllocation: return "out of memory";
    case cudaErrorLaunchFailure: return "unspecified launch failure";
    case cudaErrorUnsupportedPtxVersion: return "the provided PTX was compiled with an unsupported toolchain";
    case cudaErrorUnknown: return "unknown error";
    default: return "a call that the stand-in refuses";
  }
}

cudaError_t cudaDriverGetVersion(int* driverVersion) {
  *driverVersion = faults().driverVersion;
  return cudaSuccess;
}

cudaError_t cudaGetDeviceCount(int* count) {
  if (faults().driverVersion < CUDART_VERSION) return fail(cudaErrorInsufficientDriver);
  if (faults().devices == 0) return fail(cudaErrorNoDevice);
  *count = faults().devices;
  return cudaSuccess;
}

cudaError_t cudaGetDeviceProperties(cudaDeviceProp* prop, int device) {
  if (!exists(device)) return fail(cudaErrorInvalidDevice);
  const int multiprocessors = faults().multiprocessors;
  *prop = {};
  fmt::format_to(std::data(prop->name), "Stand-in card {}", device);
  prop->major = 8;
  prop->minor = 9;
  prop->multiProcessorCount = multiprocessors > 0 ? multiprocessors : 1;
  prop->maxThreadsPerMultiProcessor = multiprocessors > 0 ? 1536 : 256;
  return cudaSuccess;
}

cudaError_t cudaSetDevice(int device) {
  if (!exists(device)) return fail(cudaErrorInvalidDevice);
  selectedDevice = device;
  return cudaSuccess;
}
