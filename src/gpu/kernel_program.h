// The kernel of one precision for one formula, and what it needs on the device.
#pragma once

#include "gpu/gpu_workspace.h"
#include "kernels/gpu/jobs.h"

namespace gb {

class KernelProgram {
 public:
  // The output must outlive this.
  KernelProgram(GpuWorkspace& workspace, KernelTask task, bool wide, const GpuBuffer& output);

  void use(const OrbitPlan& orbit);
  // Changes from the interpreter to the compiled kernel, if that has become ready.
  void refresh();

  [[nodiscard]] const KernelChoice& kernel() const { return running_; }
  // With the steps and the costs.
  [[nodiscard]] const Schedule& schedule() const {
    return running_.formula.empty() ? interpreted_ : compiled_;
  }
  [[nodiscard]] GpuBuffer& code() const { return *code_; }

 private:
  GpuWorkspace& workspace_;
  const GpuBuffer& output_;
  KernelChoice wanted_;
  KernelChoice running_;
  Schedule interpreted_{};
  Schedule compiled_{};
  std::shared_ptr<GpuBuffer> code_;
};

}  // namespace gb
