#include "gpu/gpu_workspace.h"

#include "base/error.h"

namespace gb {

std::shared_ptr<GpuBuffer> GpuWorkspace::buffer(Purpose purpose, std::size_t bytes) {
  const auto take = [&] {
    return buffers_[purpose].take(bytes, [&](std::size_t size) { return gpu_->allocate(size); });
  };
  try {
    return take();
  } catch (const DeviceError&) {
    for (auto& [other, pool] : buffers_) pool.freeUnused();
    return take();
  }
}

std::shared_ptr<Download> GpuWorkspace::download(Purpose purpose, std::size_t bytes) {
  return downloads_[purpose].take(bytes, [&](std::size_t size) { return gpu_->allocateDownload(size); });
}

int& GpuWorkspace::budgetOf(const KernelChoice& kernel) {
  const GpuTraits& traits = gpu_->traits();
  const double estimate = options_.launchSeconds * (kernel.wide ? traits.doubleSpeed : traits.speed) /
                          gpu_->warpCount(kernel.wide, kernel.path);
  return budgets_.try_emplace(kernel, static_cast<int>(std::clamp<double>(estimate, 1, traits.mostBudget)))
      .first->second;
}

}  // namespace gb
