// A back end on one or several GPUs of either kind.
#pragma once

#include <atomic>

#include "backend/backend.h"
#include "backend/gpu/gpu.h"

namespace gb {

// Counted by the kernels themselves.
struct LaneUse {
  std::atomic<std::uint64_t> usefulSteps = 0;
  std::atomic<std::uint64_t> laneSteps = 0;
};

struct GpuOptions {
  // How long a launch should take. A desktop freezes for that long.
  double launchSeconds = 0.03;

  // These serve tests and benchmarks.
  bool allowFastPaths = true;
  bool baseline = false;
  LaneUse* laneUse = nullptr;
};

std::unique_ptr<Backend> openGpuBackend(std::string name, std::vector<std::unique_ptr<Gpu>> gpus,
                                        const GpuOptions& options);

}  // namespace gb
