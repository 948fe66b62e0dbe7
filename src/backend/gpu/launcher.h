// Launches the kernel of one precision, each time for about as long as is wanted.
#pragma once

#include "backend/gpu/gpu.h"
#include "kernels/gpu_jobs.h"

namespace gb {

class Launcher {
 public:
  Launcher(Gpu& gpu, const OrbitPlan& orbit, KernelTask task, bool wide, double launchSeconds);

  // What has been measured is kept if only the formula's numbers differ.
  void use(const OrbitPlan& orbit);

  [[nodiscard]] bool isWide() const { return kernel_.wide; }
  [[nodiscard]] int stepBudget() const { return stepBudget_; }

  template <class Scalar>
  [[nodiscard]] const Instruction<Scalar>* code() const {
    return code_->as<const Instruction<Scalar>>();
  }

  // Fills in the report's and the code's buffers, and waits for the launch.
  template <class Job>
  LaunchReport run(Job job, Bindings bindings, uint lanes) {
    job.report = report_->as<LaunchReport>();
    return runBytes(std::as_writable_bytes(std::span(&job, 1)), bindings, lanes);
  }

 private:
  LaunchReport runBytes(std::span<std::byte> job, Bindings bindings, uint lanes);

  Gpu& gpu_;
  KernelChoice kernel_;
  double launchSeconds_;
  int mostSteps_ = 1;
  int stepBudget_ = 1;
  std::vector<int> opcodes_;
  std::unique_ptr<GpuBuffer> code_;
  std::unique_ptr<GpuBuffer> report_;
};

// The budget for the next launch, from one that took `seconds` and kept `load` (0 to 1) of the device busy.
int nextStepBudget(int budget, double seconds, double load, double wantedSeconds);

}  // namespace gb
