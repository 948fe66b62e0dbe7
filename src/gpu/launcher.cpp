#include "gpu/launcher.h"

#include <algorithm>
#include <bit>
#include <utility>

#include "gpu/costs.h"
#include "kernels/gpu/cuda_blocks.h"

namespace gb {
namespace {

uint waitingIn(const LaunchReport& report, uint ring) { return report.given[ring] - report.taken[ring]; }

bool holdsOrbits(const LaunchReport& report, bool wide) {
  return report.busyWarps[wide ? 1 : 0] != 0 || waitingIn(report, wide ? kOutward : kHomeward) != 0;
}

}  // namespace

int nextBudget(int budget, double seconds, double load, double wantedSeconds) {
  // A launch that left warps idle counts as if scaled up to a full one. A lone warp is not much quicker.
  constexpr double kLeastLoad = 1.0 / 16;
  const double allowed = wantedSeconds / std::max(seconds, 1e-9);
  const double factor =
      allowed < 1 ? std::max(allowed, 0.1) : std::clamp(allowed * std::max(load, kLeastLoad), 1.0, 2.0);
  return static_cast<int>(std::clamp(std::ceil(budget * factor), 1.0, double{1 << 30}));
}

Launcher::Launcher(GpuWorkspace& workspace, KernelTask task, Width width, GpuBuffer& output,
                   StartJob startJob)
    : workspace_(workspace),
      width_(width),
      output_(output),
      startJob_(std::move(startJob)),
      mostWarps_(workspace.gpu().warpCount(false, kQuadratic)),
      ringSize_(std::bit_ceil(4 * kWarpLanes * mostWarps_)) {
  const std::size_t progressBytes = sizeof(LaunchReport) + 2 * sizeof(WarpState) * mostWarps_;
  progress_ = workspace.buffer(Purpose::kProgress, progressBytes);
  progress_->clear(progressBytes);
  if (width == Width::kPromoted)
    rings_ = workspace.buffer(Purpose::kRings, 2 * sizeof(HandedOrbit) * ringSize_);
  for (std::shared_ptr<Download>& report : reports_)
    report = workspace.download(Purpose::kProgress, sizeof(LaunchReport));
  for (const bool wide : {false, true}) {
    if (width == (wide ? Width::kSingle : Width::kDouble)) continue;
    const std::size_t bytes = wide ? sizeof(WarpQueues<double>) : sizeof(WarpQueues<float>);
    sides_.at(wide ? 1 : 0) = std::make_unique<Side>(
        Side{{workspace, task, wide, output},
             workspace.buffer(Purpose::kOrbits, bytes * workspace.gpu().warpCount(wide, kQuadratic))});
  }
}

void Launcher::use(const OrbitPlan& orbit) {
  for (const std::unique_ptr<Side>& side : sides_) {
    if (side) side->program.use(orbit);
  }
}

uint Launcher::warpCount() const {
  const KernelChoice& kernel = sideOf(width_ == Width::kDouble).program.kernel();
  return workspace_.gpu().warpCount(kernel.wide, kernel.path);
}

Schedule Launcher::scheduleOf(const Side& side) const {
  const KernelChoice& kernel = side.program.kernel();
  Schedule schedule = side.program.schedule();
  schedule.endTicket = endTicket_;
  schedule.firstState = kernel.wide ? mostWarps_ : 0;
  schedule.ringSize = ringSize_;
  schedule.ringRoom = ringSize_ - kWarpLanes * (mostWarps_ + 1);
  // Looking into an empty ring costs a draw, and a launch must be able to do more than that.
  schedule.budget = std::max(
      schedule.drawCost + 1,
      std::min(workspace_.budgetOf(kernel), workspace_.gpu().traits().mostBudget - costliestTurn(schedule)));
  return schedule;
}

void Launcher::launchBytes(Side& side, std::span<std::byte> job, Bindings bindings) {
  const KernelChoice& kernel = side.program.kernel();
  const uint all = workspace_.gpu().warpCount(kernel.wide, kernel.path);
  const uint wanted =
      kernel.wide && width_ == Width::kPromoted ? all : std::clamp(endTicket_ - report_.ticket, 1U, all);
  side.warps = std::max(side.warps, (wanted + kWarpsPerBlock - 1) / kWarpsPerBlock * kWarpsPerBlock);
  bindings.code = &side.program.code();
  bindings.progress = progress_.get();
  bindings.queues = side.queues.get();
  bindings.rings = rings_.get();
  bindings.output = &output_;
  workspace_.gpu().launch(kernel, job, bindings, side.warps);
  launchedWarps_ += side.warps;
}

// The report may be a flight old. A wrong choice only costs a launch that finds nothing to do.
bool Launcher::nextIsWide() const {
  if (width_ != Width::kPromoted) return width_ == Width::kDouble;
  const bool isDrawing = report_.ticket != endTicket_;
  if (lastWasWide_) return !isDrawing && !holdsOrbits(report_, false) && holdsOrbits(report_, true);
  // Promoted orbits wait until they fill the device, or until there is nothing else.
  if (isDrawing)
    return waitingIn(report_, kOutward) >= kWarpLanes * workspace_.gpu().warpCount(true, kQuadratic);
  return holdsOrbits(report_, true);
}

void Launcher::startFlight(int launches) {
  if (flights_.empty()) flightTime_ = {};
  for (int launch = 0; launch < launches; ++launch) {
    // Within a flight, no report comes to choose by.
    lastWasWide_ = launch > 0 && width_ == Width::kPromoted ? !lastWasWide_ : nextIsWide();
    sides_.at(lastWasWide_ ? 1 : 0)->program.refresh();
    startJob_(lastWasWide_);
  }
  offeredTickets_ = endTicket_;
  std::swap(reports_[0], reports_[1]);
  reports_[0]->begin(*progress_, 0, sizeof(LaunchReport));
  const Side& side = sideOf(lastWasWide_);
  flights_.push_back(
      {reports_[0], side.program.kernel(), launches, scheduleOf(side).budget, endTicket_, launchedWarps_});
}

bool Launcher::land() {
  Gpu& gpu = workspace_.gpu();
  const Flight flight = flights_.front();
  flights_.pop_front();
  // If it has ended unseen, its time is not known.
  const bool isTimed = !flight.report->isDone();
  // What was queued behind the last flight is wanted next, and one wait serves for all.
  if (isTimed && flights_.empty()) gpu.finish();
  report_ = flight.report->awaitAs<LaunchReport>().front();
  const double seconds = std::exchange(flightTime_, {}).seconds() / flight.launches;
  if (report_.endedWarps != flight.endedWarps) throw DeviceError(gpu.traits().name + " has lost a launch");

  if (report_.ticket == flight.endTicket && !holdsOrbits(report_, false) && !holdsOrbits(report_, true))
    return flight.endTicket == endTicket_;
  const double wantedSeconds = workspace_.options().launchSeconds;
  const uint busy = report_.busyWarps[flight.kernel.wide ? 1 : 0];
  if (busy > 0 && (isTimed || seconds < wantedSeconds)) {
    const double load = static_cast<double>(busy) / gpu.warpCount(flight.kernel.wide, flight.kernel.path);
    workspace_.budgetOf(flight.kernel) = nextBudget(flight.budget, seconds, load, wantedSeconds);
  }
  return false;
}

void Launcher::flush(int launches) {
  if (offeredTickets_ == endTicket_) return;
  if (flights_.size() == reports_.size()) land();
  startFlight(launches);
}

bool Launcher::drain(const std::stop_token& stop) {
  const uint launchedBefore = launchedWarps_;
  if (!stop.stop_requested()) flush();
  while (!flights_.empty() && !stop.stop_requested()) {
    if (land()) {
      // A flight that is still under way finds nothing to do.
      flights_.clear();
      for (const std::unique_ptr<Side>& side : sides_) {
        if (side) side->warps = 0;
      }
      break;
    }
    while (flights_.size() < reports_.size() && !stop.stop_requested()) startFlight(1);
  }
  return launchedWarps_ == launchedBefore;
}

}  // namespace gb
