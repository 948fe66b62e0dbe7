#include "backend/gpu/gpu_runner.h"

#include <algorithm>

namespace gb {
namespace {

// A launch adds at most one paused orbit for each lane, and none is drawn while more than two for each lane
// wait. A ring holds those three, and as many again that a launch writes before its reads are over.
constexpr uint kMostPausedPerLane = 2;
constexpr uint kRingSlotsPerLane = 2 * (kMostPausedPerLane + 1);

}  // namespace

GpuRunner::GpuRunner(Gpu& gpu, const TracePlan& plan, const GpuOptions& options)
    : gpu_(gpu),
      plan_(&plan),
      options_(options),
      ringSize_(gpu.laneCount() * (plan.width == Width::kPromoted ? kRingSlotsPerLane : 2)),
      counters_(gpu.allocate(plan.shape.counters() * sizeof(std::uint64_t))),
      orbits_(gpu.allocate(sizeof(PausedOrbit) * ringSize_ * (plan.width == Width::kSingle ? 1 : 2))),
      light_(gpu.allocate(sizeof(std::uint64_t) * kMaxBands * kLightStripes)) {
  const KernelTask task = options.baseline ? KernelTask::kBaseline : KernelTask::kTrace;
  if (plan.width != Width::kDouble)
    rings_[0].launcher.emplace(gpu, plan.orbit, task, false, options.launchSeconds);
  if (plan.width != Width::kSingle)
    rings_[1].launcher.emplace(gpu, plan.orbit, task, true, options.launchSeconds);
}

void GpuRunner::useMoment(const TracePlan& moment) {
  plan_ = &moment;
  for (Ring& ring : rings_) {
    if (ring.launcher) ring.launcher->use(moment.orbit);
  }
}

void GpuRunner::useRound(const Round& round) {
  if (roundNumber_ == round.number) return;
  const std::vector<Cell>& cells = round.table.cells;
  if (cells.size() > cellCapacity_) {
    // Freeing waits for the whole device, so room is made for several rounds at once.
    cellCapacity_ = round.learningPasses > 0 ? 4 * cells.size() : cells.size();
    cells_ = gpu_.allocate(cellCapacity_ * sizeof(Cell));
    tallies_ = gpu_.allocate((round.learningPasses > 0 ? cellCapacity_ : 1) * sizeof(CellTally));
  }
  cells_->write(0, std::as_bytes(std::span(cells)));
  scoring_ = round.scoring;
  roundNumber_ = round.number;
}

void GpuRunner::trace(const Round& round, const Batch& batch, const std::stop_token& stop) {
  useRound(round);
  batch_ = batch;
  Ring& drawing = rings_[plan_->width == Width::kDouble ? 1 : 0];
  const std::uint64_t total = std::uint64_t{batch.cellCount} * batch.passCount;
  for (std::uint64_t drawn = 0; drawn < total && !stop.stop_requested();) {
    // Promoted orbits wait until they fill the device.
    if (plan_->width == Width::kPromoted && rings_[1].count >= gpu_.laneCount()) launch(rings_[1], 0, 0);
    const bool hasRoom = pausedOrbits() <= kMostPausedPerLane * gpu_.laneCount();
    drawn += launch(drawing, drawn, hasRoom ? total : drawn);
  }
}

void GpuRunner::drain(const std::stop_token& stop) {
  while (pausedOrbits() > 0 && !stop.stop_requested()) {
    // The fuller ring goes first, while the other gathers what is handed over.
    launch(*std::ranges::max_element(rings_, {}, &Ring::count), 0, 0);
  }
}

std::uint64_t GpuRunner::launch(Ring& ring, std::uint64_t firstSample, std::uint64_t endSample) {
  constexpr std::uint64_t kMostTickets = 1U << 30U;
  if ((ring.count == 0 && firstSample == endSample) || !ring.launcher) return 0;
  Launcher& launcher = *ring.launcher;
  // With no samples to draw, a lane whose orbit ends stays idle until the next launch packs the rest again.
  constexpr int kStepsBetweenPacking = 2048;
  constexpr uint kWarpSize = 32;
  const bool packs = firstSample == endSample && ring.count > kWarpSize;
  const int budget = packs ? std::min(launcher.stepBudget(), kStepsBetweenPacking) : launcher.stepBudget();
  int& usualStepsPerVote = stepsPerVote_[firstSample == endSample ? 0 : 1];
  const int stepsPerVote = std::min(usualStepsPerVote, budget);
  const Tickets tickets{.ringSize = ringSize_,
                        .resumeFrom = ring.first,
                        .resumeCount = ring.count,
                        .pauseFrom = {rings_[0].first + rings_[0].count, rings_[1].first + rings_[1].count},
                        .firstSlot = static_cast<uint>(firstSample / batch_.passCount),
                        .firstOffset = static_cast<uint>(firstSample % batch_.passCount),
                        .drawCount = static_cast<uint>(std::min(endSample - firstSample, kMostTickets)),
                        .stepBudget = budget / stepsPerVote * stepsPerVote,
                        .stepsPerVote = stepsPerVote};
  const uint offered = tickets.resumeCount + tickets.drawCount;
  const uint lanes = std::min(offered, gpu_.laneCount() * (options_.baseline ? 16 : 1));
  const LaunchReport report =
      launcher.isWide() ? run<double>(launcher, tickets, lanes) : run<float>(launcher, tickets, lanes);

  const uint drawn = account(ring, offered, report);
  const uint ended = std::min(report.tickets, offered) - report.paused[0] - report.paused[1];
  usualStepsPerVote = gpu_.stepsPerVote(static_cast<double>(report.usefulSteps) / std::max(ended, 1U));
  return drawn;
}

uint GpuRunner::account(Ring& ring, uint offered, const LaunchReport& report) {
  const uint taken = std::min(report.tickets, offered);
  const uint resumed = std::min(taken, ring.count);
  ring.first = (ring.first + resumed) % ringSize_;
  ring.count -= resumed;
  rings_[0].count += report.paused[0];
  rings_[1].count += report.paused[1];
  if (taken == 0 || pausedOrbits() > ringSize_ / 2)
    throw DeviceError(gpu_.name() + " gave an impossible answer");

  if (options_.laneUse != nullptr) {
    options_.laneUse->usefulSteps += report.usefulSteps;
    options_.laneUse->laneSteps += report.laneSteps;
  }
  return taken - resumed;
}

template <class Scalar>
LaunchReport GpuRunner::run(Launcher& launcher, const Tickets& tickets, uint lanes) {
  const TraceJob<Scalar> job{.report = nullptr,
                             .orbits = orbits_->as<PausedOrbit>(),
                             .cells = cells_->as<const Cell>(),
                             .tallies = tallies_->as<CellTally>(),
                             .light = light_->as<std::uint64_t>(),
                             .counters = counters_->as<std::uint64_t>(),
                             .setup = plan_->setup(launcher.code<Scalar>()),
                             .batch = batch_,
                             .scoring = scoring_,
                             .tickets = tickets};
  return launcher.run(job,
                      {.orbits = orbits_.get(),
                       .cells = cells_.get(),
                       .tallies = tallies_.get(),
                       .light = light_.get(),
                       .output = counters_.get()},
                      lanes);
}

void GpuRunner::moveTalliesInto(Tallies& sum) {
  if (!tallies_ || batch_.learning == 0) return;
  Tallies own{.cells = std::vector<CellTally>(batch_.tableSize)};
  std::vector<std::uint64_t> light(std::size_t{kMaxBands} * kLightStripes);
  tallies_->read(0, std::as_writable_bytes(std::span(own.cells)));
  light_->read(0, std::as_writable_bytes(std::span(light)));
  tallies_->clear();
  light_->clear();
  batch_.learning = 0;
  for (std::size_t index = 0; index < light.size(); ++index)
    own.light.at(index / kLightStripes) += light[index];
  sum.add(own);
}

}  // namespace gb
