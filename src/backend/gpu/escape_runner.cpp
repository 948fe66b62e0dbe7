#include "backend/gpu/escape_runner.h"

#include <algorithm>

namespace gb {

EscapeRunner::EscapeRunner(Gpu& gpu, const EscapePlan& plan, std::size_t width, const GpuOptions& options)
    : width_(width),
      rowsAtOnce_(std::max<std::size_t>(1, 2 * std::size_t{gpu.laneCount()} / width)),
      launcher_(gpu, plan.orbit, KernelTask::kEscape, plan.wide, options.launchSeconds),
      orbits_(gpu.allocate(rowsAtOnce_ * width * sizeof(PausedOrbit))),
      results_(gpu.allocate(rowsAtOnce_ * width * sizeof(EscapeResult))) {}

void EscapeRunner::run(const EscapePlan& plan, std::atomic<std::size_t>& nextRow, std::size_t endRow,
                       EscapeMap& map, const std::stop_token& stop) {
  launcher_.use(plan.orbit);
  for (std::size_t row = nextRow.fetch_add(rowsAtOnce_); row < endRow && !stop.stop_requested();
       row = nextRow.fetch_add(rowsAtOnce_)) {
    std::vector<EscapeResult> results(std::min(rowsAtOnce_, endRow - row) * width_);
    plan.wide ? traceRows<double>(plan, row, results.size(), stop)
              : traceRows<float>(plan, row, results.size(), stop);
    results_->read(0, std::as_writable_bytes(std::span(results)));
    std::ranges::transform(results, map.times().subspan(row * width_).begin(), &EscapeResult::time);
    std::ranges::transform(results, map.smooth().subspan(row * width_).begin(), &EscapeResult::smoothValue);
  }
}

template <class Scalar>
void EscapeRunner::traceRows(const EscapePlan& plan, std::size_t firstRow, std::size_t pixels,
                             const std::stop_token& stop) {
  EscapeJob<Scalar> job{.report = nullptr,
                        .orbits = orbits_->as<PausedOrbit>(),
                        .results = results_->as<EscapeResult>(),
                        .setup = plan.setup(launcher_.code<Scalar>()),
                        .firstRow = static_cast<uint>(firstRow),
                        .width = static_cast<uint>(width_),
                        .pixelCount = static_cast<uint>(pixels),
                        .stepBudget = 0,
                        .isFirstLaunch = 1,
                        .padding = 0};
  for (bool running = true; running && !stop.stop_requested(); job.isFirstLaunch = 0) {
    job.stepBudget = launcher_.stepBudget();
    running =
        launcher_.run(job, {.orbits = orbits_.get(), .output = results_.get()}, job.pixelCount).paused[0] > 0;
  }
}

}  // namespace gb
