// Traces escape times on one GPU, as many rows at a time as it has room for.
#pragma once

#include <atomic>

#include "backend/gpu/gpu_backend.h"
#include "backend/gpu/launcher.h"
#include "backend/plan.h"

namespace gb {

// It is kept between calls: freeing its buffers would wait for the whole device, and it has measured its
// launches.
class EscapeRunner {
 public:
  EscapeRunner(Gpu& gpu, const EscapePlan& plan, std::size_t width, const GpuOptions& options);

  [[nodiscard]] bool suits(const EscapePlan& plan, std::size_t width) const {
    return width == width_ && plan.wide == launcher_.isWide();
  }

  // Takes rows from `nextRow` until `endRow`.
  void run(const EscapePlan& plan, std::atomic<std::size_t>& nextRow, std::size_t endRow, EscapeMap& map,
           const std::stop_token& stop);

 private:
  template <class Scalar>
  void traceRows(const EscapePlan& plan, std::size_t firstRow, std::size_t pixels,
                 const std::stop_token& stop);

  std::size_t width_;
  std::size_t rowsAtOnce_;
  Launcher launcher_;
  std::unique_ptr<GpuBuffer> orbits_;
  std::unique_ptr<GpuBuffer> results_;
};

}  // namespace gb
