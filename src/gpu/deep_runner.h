// Traces the rows of a deep zoom on one GPU.
#pragma once

#include <stop_token>

#include "deep/deep_planner.h"
#include "film/escape_map.h"
#include "gpu/gpu_workspace.h"
#include "plan/trace_options.h"

namespace gb {

class DeepRunner {
 public:
  explicit DeepRunner(GpuWorkspace& workspace) : workspace_(workspace) {}

  // At most mostEscapeRows(). The planner must be ready for the scene.
  void trace(const DeepPlanner& planner, const Scene& scene, const EscapeRows& rows, EscapeMap& map,
             const std::stop_token& stop);

 private:
  void upload(const DeepPlanner& planner);

  GpuWorkspace& workspace_;
  // The planner's tables, as of that edition.
  std::uint64_t edition_ = 0;
  std::shared_ptr<GpuBuffer> waypoints_;
  std::shared_ptr<GpuBuffer> skips_;
  std::shared_ptr<GpuBuffer> anchors_;
  std::shared_ptr<GpuBuffer> terms_;
};

}  // namespace gb
