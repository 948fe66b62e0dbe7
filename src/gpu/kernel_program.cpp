#include "gpu/kernel_program.h"

#include "gpu/costs.h"
#include "gpu/formula_source.h"

namespace gb {

KernelProgram::KernelProgram(GpuWorkspace& workspace, KernelTask task, bool wide, const GpuBuffer& output)
    : workspace_(workspace), output_(output), wanted_{.task = task, .wide = wide} {}

void KernelProgram::use(const OrbitPlan& orbit) {
  constexpr std::size_t kUsualCodeBytes = 4096;
  const auto load = [&](const auto& instructions) {
    const std::span<const std::byte> bytes = std::as_bytes(std::span(instructions));
    code_.reset();
    code_ = workspace_.buffer(Purpose::kCode, std::max(bytes.size(), kUsualCodeBytes));
    if (!bytes.empty()) code_->write(bytes);
  };
  wanted_.wide ? load(orbit.instructions<double>()) : load(orbit.instructions<float>());
  interpreted_ = scheduleFor(wanted_.task, orbit, true);
  compiled_ = scheduleFor(wanted_.task, orbit, false);

  const GpuOptions& options = workspace_.options();
  Gpu& gpu = workspace_.gpu();
  const bool compiles = options.compilesFormulas && wanted_.task != KernelTask::kBaseline;
  const auto programKernel = [&](std::span<const Instruction<double>> step) {
    KernelChoice kernel{.task = wanted_.task, .wide = wanted_.wide, .path = kProgram};
    if (compiles) kernel.formula = formulaSource(step, orbit.startCode, orbit.branch, orbit.remembers);
    kernel.startIsProgram = kernel.formula.empty() || orbit.startIsProgram();
    return kernel;
  };
  wanted_ = orbit.path == kProgram ? programKernel(orbit.stepCode)
                                   : KernelChoice{wanted_.task, wanted_.wide,          orbit.path,
                                                  orbit.degree, orbit.hasRealPowers(), orbit.mandelbrot};
  running_ = wanted_;
  if (!gpu.prepare(wanted_, output_,
                   !options.isInteractive || wanted_.formula.empty() || !gpu.traits().hasInterpreterReady)) {
    running_.formula.clear();
    running_.startIsProgram = true;
    gpu.prepare(running_, output_, true);
  }
  // So that it is ready before a slider needs it.
  if (options.isInteractive && !orbit.standbyCode.empty())
    gpu.prepare(programKernel(orbit.standbyCode), output_, false);
}

void KernelProgram::refresh() {
  if (running_ != wanted_ && workspace_.gpu().prepare(wanted_, output_, false)) running_ = wanted_;
}

}  // namespace gb
