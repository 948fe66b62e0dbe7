// Lists this machine's back ends, and opens the one that was asked for, or the best that works.
#pragma once

#include "base/error.h"
#include "gpu/gpu.h"
#include "gpu/gpu_backend.h"

namespace gb {

enum class BackendKind : std::uint8_t { kAuto, kCuda, kGl, kCpu, kReference };

// In the order of BackendKind.
const std::vector<std::string>& backendNames();

struct BackendRequest {
  BackendKind kind = BackendKind::kAuto;
  // If not set, the first that is usable.
  std::optional<unsigned> device{};
  bool allDevices = false;
  // Processes that share a machine take its usable GPUs in turn.
  unsigned turn = 0;
  unsigned threads = 1;
  GpuOptions gpu{};
};

// For kCuda or kGl.
GpuSurvey surveyGpus(BackendKind kind);

// `auto` tries CUDA, then OpenGL on real hardware, then the CPU, and tells `notify` of any GPU that it
// had to pass over, then or later. A named back end that cannot be used throws DeviceError.
std::unique_ptr<Backend> openBackend(const BackendRequest& request, const Notify& notify);

struct ListedDevice {
  // What opens it.
  BackendRequest request;
  // Such as "cuda 0".
  std::string label;
  FoundGpu found;
};

// `base` gives the threads, and narrows the list if it names a back end or a device.
std::vector<ListedDevice> listDevices(const BackendRequest& base);

}  // namespace gb
