#include "gpu/deep_runner.h"

#include <algorithm>

#include "base/error.h"
#include "gpu/escape_runner.h"
#include "gpu/launcher.h"
#include "kernels/gpu/cuda_blocks.h"
#include "kernels/gpu/deep_job.h"

namespace gb {
namespace {

// In the units of Schedule::budget, and no less than the passes of all its loops.
int costOfATurn(const DeepTables& tables) {
  constexpr int kFixedCost = 60;
  int step = tables.formula.degree + 5;
  for (const DeepTerm& term : tables.terms)
    step += term.cPower + term.conjugatePower > 0 ? 2 + term.zPower + term.cPower + term.conjugatePower : 0;
  return kFixedCost + 4 * tables.formula.anchorCount + static_cast<int>(kShortestSkip) * step;
}

}  // namespace

void DeepRunner::upload(const DeepPlanner& planner) {
  if (edition_ == planner.edition()) return;
  edition_ = 0;
  const auto load = [&](std::shared_ptr<GpuBuffer>& buffer, const auto& values) {
    constexpr std::size_t kLeastBytes = 4096;
    const std::span<const std::byte> bytes = std::as_bytes(std::span(values));
    if (!buffer || buffer->size() < bytes.size()) {
      buffer.reset();
      buffer = workspace_.gpu().allocate(std::max(bytes.size() + bytes.size() / 4, kLeastBytes));
    }
    if (!bytes.empty()) buffer->write(bytes);
  };
  load(waypoints_, planner.tables().waypoints);
  load(skips_, planner.tables().skips);
  load(anchors_, planner.tables().anchors);
  load(terms_, planner.tables().terms);
  edition_ = planner.edition();
}

void DeepRunner::trace(const DeepPlanner& planner, const Scene& scene, const EscapeRows& rows, EscapeMap& map,
                       const std::stop_token& stop) {
  constexpr int kTurnsOfAWalk = 32;
  Gpu& gpu = workspace_.gpu();
  const KernelChoice kernel{.task = KernelTask::kDeep, .wide = true};
  upload(planner);
  const auto pixels = static_cast<uint>(rows.count * scene.image.columns());
  const uint mostWarps = gpu.warpCount(true, kernel.path);
  const uint warps = std::min(mostWarps, (pixels + kLanesPerBlock - 1) / kLanesPerBlock * kWarpsPerBlock);
  const std::size_t laneBytes = sizeof(DeepLane) * kWarpLanes * mostWarps;
  const std::shared_ptr<GpuBuffer> lanes = workspace_.buffer(Purpose::kOrbits, laneBytes);
  const std::shared_ptr<GpuBuffer> progress = workspace_.buffer(Purpose::kProgress, 2 * sizeof(LaunchReport));
  const std::shared_ptr<Download> fetched = workspace_.download(Purpose::kProgress, sizeof(LaunchReport));
  const EscapeResults results(workspace_, scene.image);
  lanes->clear(laneBytes);
  progress->clear(sizeof(LaunchReport));
  gpu.prepare(kernel, results.buffer(), true);

  DeepJob job{};
  job.report = progress->as<LaunchReport>();
  job.lanes = lanes->as<DeepLane>();
  job.results = results.buffer().as<EscapeResult>();
  job.setup = planner.setupFor(scene, rows.across, rows.down);
  job.setup.waypoints = waypoints_->as<Waypoint>();
  job.setup.skips = skips_->as<Skip>();
  job.setup.anchors = anchors_->as<Anchor>();
  job.setup.terms = terms_->as<DeepTerm>();
  job.firstRow = static_cast<uint>(rows.first);
  job.width = static_cast<uint>(scene.image.columns());
  job.pixelCount = pixels;
  const int cost = costOfATurn(planner.tables());
  // Each lane ends by taking a ticket that is past the last.
  const uint endTicket = pixels + warps * kWarpLanes;
  for (uint ticket = 0, launchedWarps = warps; ticket < endTicket; launchedWarps += warps) {
    if (stop.stop_requested()) return;
    int& budget = workspace_.budgetOf(kernel);
    budget = std::min(budget, gpu.traits().mostBudget);
    job.turns = std::clamp(budget / cost - 1, 1, kTurnsOfAWalk);
    job.walks = std::max(1, budget / cost / (job.turns + 1));
    const Stopwatch stopwatch;
    gpu.launch(kernel, std::as_writable_bytes(std::span(&job, 1)),
               {nullptr, progress.get(), lanes.get(), waypoints_.get(), skips_.get(), anchors_.get(),
                terms_.get(), &results.buffer()},
               warps);
    fetched->begin(*progress, 0, sizeof(LaunchReport));
    const LaunchReport report = fetched->awaitAs<LaunchReport>().front();
    if (report.endedWarps != launchedWarps) throw DeviceError(gpu.traits().name + " has lost a launch");
    ticket = report.ticket;
    const double load = static_cast<double>(endTicket - std::max(ticket, pixels)) / (mostWarps * kWarpLanes);
    if (load > 0) budget = nextBudget(budget, stopwatch.seconds(), load, workspace_.options().launchSeconds);
  }
  results.beginFetch(pixels);
  results.copyTo(map, rows.first);
}

}  // namespace gb
