#include "backend/gpu/launcher.h"

#include <algorithm>

#include "base/stopwatch.h"

namespace gb {
namespace {

// Below kPromotionStep, so that a lane adds at most one orbit to the rings in a launch.
constexpr int kMostStepsPerLaunch = 16384;
static_assert(kMostStepsPerLaunch < kPromotionStep);

KernelChoice kernelFor(const OrbitPlan& orbit, KernelTask task, bool wide) {
  return {task, wide, orbit.path, orbit.degree(), orbit.startIsProgram()};
}

int firstStepBudget(const OrbitPlan& orbit) {
  return std::max(1, 64 / (1 + static_cast<int>(orbit.stepCode.size())));
}

}  // namespace

int nextStepBudget(int budget, double seconds, double load, double wantedSeconds) {
  // A launch that left lanes idle says little about a full one, so it counts as if scaled up to one.
  const double allowed = wantedSeconds / std::max(seconds, 1e-9);
  const double factor = allowed < 1 ? std::max(allowed, 0.1) : std::clamp(allowed * load, 1.0, 2.0);
  return std::clamp(static_cast<int>(budget * factor), 1, kMostStepsPerLaunch);
}

Launcher::Launcher(Gpu& gpu, const OrbitPlan& orbit, KernelTask task, bool wide, double launchSeconds)
    : gpu_(gpu),
      kernel_(kernelFor(orbit, task, wide)),
      launchSeconds_(launchSeconds),
      report_(gpu.allocate(sizeof(LaunchReport))) {
  use(orbit);
}

void Launcher::use(const OrbitPlan& orbit) {
  const KernelChoice kernel = kernelFor(orbit, kernel_.task, kernel_.wide);
  std::vector<int> opcodes;
  for (const Instruction<double>& instruction : orbit.instructions<double>())
    opcodes.insert(opcodes.end(), {instruction.opcode, instruction.argument});
  const bool isAlike = code_ && kernel == kernel_ && opcodes == opcodes_;
  const auto load = [&](const auto& instructions) {
    if (!isAlike) code_ = upload(gpu_, instructions);
    if (isAlike && !instructions.empty()) code_->write(0, std::as_bytes(std::span(instructions)));
  };
  kernel.wide ? load(orbit.instructions<double>()) : load(orbit.instructions<float>());
  if (isAlike) return;
  gpu_.prepare(kernel);
  kernel_ = kernel;
  opcodes_ = std::move(opcodes);
  mostSteps_ = gpu_.mostStepsPerLaunch(orbit);
  stepBudget_ = std::min(firstStepBudget(orbit), mostSteps_);
}

LaunchReport Launcher::runBytes(std::span<std::byte> job, Bindings bindings, uint lanes) {
  const Stopwatch stopwatch;
  bindings.code = code_.get();
  bindings.report = report_.get();
  report_->clear();
  gpu_.launch(kernel_, job, bindings, lanes);
  LaunchReport report{};
  report_->read(0, std::as_writable_bytes(std::span(&report, 1)));
  const double load =
      static_cast<double>(report.usefulSteps) / stepBudget_ / std::max(lanes, gpu_.laneCount());
  stepBudget_ = std::min(nextStepBudget(stepBudget_, stopwatch.seconds(), load, launchSeconds_), mostSteps_);
  return report;
}

}  // namespace gb
