// One GPU, and what is kept of it from one render to the next.
#pragma once

#include <map>

#include "gpu/gpu.h"
#include "gpu/memory_pool.h"

namespace gb {

// Memory is used again for the same purpose only, so that a small need never takes a large piece.
enum class Purpose : std::uint8_t { kCode, kProgress, kOrbits, kCells, kTallies, kRings, kWalkers, kOutput };

class GpuWorkspace {
 public:
  GpuWorkspace(std::unique_ptr<Gpu> gpu, const GpuOptions& options)
      : gpu_(std::move(gpu)), options_(options) {}

  [[nodiscard]] Gpu& gpu() const { return *gpu_; }
  [[nodiscard]] const GpuOptions& options() const { return options_; }

  // At least that large, and with any contents.
  std::shared_ptr<GpuBuffer> buffer(Purpose purpose, std::size_t bytes);
  std::shared_ptr<Download> download(Purpose purpose, std::size_t bytes);

  // What fills a launch's time: an estimate at first, and then whatever the caller has set it to.
  int& budgetOf(const KernelChoice& kernel);

 private:
  std::unique_ptr<Gpu> gpu_;
  GpuOptions options_;
  std::map<Purpose, MemoryPool<GpuBuffer>> buffers_;
  std::map<Purpose, MemoryPool<Download>> downloads_;
  std::map<KernelChoice, int> budgets_;
};

}  // namespace gb
