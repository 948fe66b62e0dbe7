#include "gpu/gpu_runner.h"

#include <algorithm>
#include <bit>

#include "kernels/gpu/cuda_blocks.h"

namespace gb {
namespace {

constexpr std::size_t kLightBytes = kLightCounters * sizeof(std::uint64_t);

uint wholeParts(std::uint64_t amount, std::uint64_t part) {
  return static_cast<uint>((amount + part - 1) / part);
}

// The first rounds' tables then all fit in the same memory.
std::size_t roomFor(std::span<const Cell> cells) {
  constexpr std::size_t kLeastCells = 16384;
  return std::max(std::bit_ceil(cells.size()), kLeastCells);
}

KernelTask taskOf(const TracePlan& plan, const GpuOptions& options) {
  if (options.baseline) return KernelTask::kBaseline;
  if (plan.sampler.policy == Policy::kWalkers) return KernelTask::kWalking;
  if (plan.shape.isSpectrum)
    return plan.counting.anti != 0 ? KernelTask::kStayingSpectrum : KernelTask::kEscapingSpectrum;
  return plan.counting.anti != 0 ? KernelTask::kStaying : KernelTask::kEscaping;
}

// Its endTicket is the number of its tickets.
TicketedBatch cutIntoTickets(const Batch& batch, uint warps) {
  // Opening a ticket costs as much as a group or two does, and the samples of one cell stay in step.
  constexpr uint kMostGroups = 32;
  constexpr uint kLeastGroupsPerCell = 8;
  constexpr uint kLeastTicketsPerWarp = 4;
  const uint passes = std::clamp(std::bit_floor(batch.passCount / kLeastGroupsPerCell), 1U, kWarpLanes);
  const uint cellSets = wholeParts(std::uint64_t{batch.cellCount} * passes, kWarpLanes);
  const uint groupsPerCell = wholeParts(batch.passCount, passes);
  const std::uint64_t evenShare = std::uint64_t{cellSets} * groupsPerCell / warps / kLeastTicketsPerWarp;
  const uint ticketsPerCell = wholeParts(groupsPerCell, std::clamp<std::uint64_t>(evenShare, 1, kMostGroups));
  return {.batch = batch,
          .endTicket = cellSets * ticketsPerCell,
          .passShift = static_cast<uint>(std::countr_zero(passes)),
          .groups = wholeParts(groupsPerCell, ticketsPerCell),
          .ticketsPerCell = ticketsPerCell};
}

}  // namespace

GpuRunner::GpuRunner(GpuWorkspace& workspace, const TracePlan& plan)
    : workspace_(workspace),
      plan_(&plan),
      counters_(workspace.buffer(Purpose::kOutput, plan.shape.counters() * sizeof(std::uint64_t))),
      launcher_(workspace, taskOf(plan, workspace.options()), plan.width, *counters_,
                [this](bool wide) { wide ? startJob<double>() : startJob<float>(); }) {
  counters_->clear(plan.shape.counters() * sizeof(std::uint64_t));
  launcher_.use(plan.orbit);
}

void GpuRunner::useMoment(const TracePlan& moment) {
  plan_ = &moment;
  launcher_.use(moment.orbit);
}

void GpuRunner::useCells(std::span<const Cell> cells) {
  cells_.reset();
  cells_ = workspace_.buffer(Purpose::kCells, roomFor(cells) * sizeof(Cell));
  cells_->write(std::as_bytes(cells));
}

void GpuRunner::useRound(const Round& round) {
  const std::vector<Cell>& cells = round.table.cells;
  useCells(cells);
  const bool tallies = round.learningPasses > 0;
  if (tallies || !tallies_) {
    const std::size_t bytes = kLightBytes + (tallies ? roomFor(cells) : 1) * sizeof(CellTally);
    tallies_.reset();
    fetchedTallies_.reset();
    tallies_ = workspace_.buffer(Purpose::kTallies, bytes);
    fetchedTallies_ = workspace_.download(Purpose::kTallies, bytes);
  }
  tallyBytes_ = kLightBytes + cells.size() * sizeof(CellTally);
  scoring_ = round.scoring;
  roundNumber_ = round.number;
}

void GpuRunner::trace(const Round& round, const Batch& batch, const std::stop_token& stop) {
  // So that the tickets of all waiting batches are far fewer than their count can hold.
  constexpr std::uint64_t kMostSamplesAtOnce = std::uint64_t{1} << 34U;
  if (roundNumber_ != round.number) {
    drain(stop);
    useRound(round);
  }
  if (workspace_.options().baseline) return runBaseline(batch, stop);
  if (batch.learning != 0) {
    if (tallyState_ == TallyState::kEmpty) tallies_->clear(tallyBytes_);
    tallyState_ = TallyState::kOnDevice;
  }
  const std::uint64_t mostPasses = kMostSamplesAtOnce / std::max(batch.cellCount, kWarpLanes);
  for (uint done = 0; done < batch.passCount;) {
    if (batches_.size() == kMostBatches) drain(stop);
    if (stop.stop_requested()) return;
    Batch part = batch;
    part.firstPass += 2 * done;
    part.passCount = static_cast<uint>(std::min<std::uint64_t>(batch.passCount - done, mostPasses));
    TicketedBatch& ticketed = batches_.emplace_back(cutIntoTickets(part, launcher_.warpCount()));
    ticketed.endTicket = launcher_.addTickets(ticketed.endTicket);
    done += part.passCount;
  }
}

void GpuRunner::putWalkers(const Walkers& walkers, std::span<const Cell> cells, const std::stop_token& stop) {
  // The last stage of the last walkers may be under way.
  drain(stop);
  if (walkers.empty()) walkers_.reset();
  if (!walkers.empty()) walkers_.emplace(workspace_, walkers, plan_->width == Width::kDouble);
  if (!cells.empty()) useCells(cells);
  stage_ = {};
}

void GpuRunner::walk(const WalkStage<double>& stage, const std::stop_token& stop) {
  drain(stop);
  if (!walkers_ || stop.stop_requested()) return;
  stage_ = stage;
  launcher_.addTickets(walkers_->count() / kWarpLanes);
  launcher_.flush();
}

WalkResult GpuRunner::takeWalkers(const std::stop_token& stop) {
  if (!walkers_) return {};
  // Mostly one launch is enough, and then so is one wait.
  walkers_->beginFetch(stage_.task == kDescend);
  const bool wasEnough = drain(stop);
  if (stop.stop_requested()) return {};
  if (!wasEnough) walkers_->beginFetch(stage_.task == kDescend);
  return walkers_->awaitFetch();
}

void GpuRunner::flush(bool fetchesTallies) {
  // A preview is sized to need fewer, and those that find nothing to do take microseconds.
  constexpr int kLaunchesOfAPreview = 6;
  launcher_.flush(plan_->sampler.previewSamples > 0 ? kLaunchesOfAPreview : 1);
  if (fetchesTallies) beginFetchingTallies();
}

bool GpuRunner::drain(const std::stop_token& stop) {
  const bool wasEnough = launcher_.drain(stop);
  if (!wasEnough && tallyState_ == TallyState::kBeingFetched) tallyState_ = TallyState::kOnDevice;
  if (!stop.stop_requested()) batches_.clear();
  return wasEnough;
}

template <class Scalar>
void GpuRunner::startJob() {
  if (walkers_) return startWalkJob<Scalar>(*walkers_);
  TraceJob<Scalar> job{};
  job.rings = launcher_.rings();
  job.cells = cells_->as<const Cell>();
  job.light = tallies_->as<std::uint64_t>();
  job.tallies = tallies_->as<CellTally>(kLightBytes);
  job.counters = counters_->as<std::uint64_t>();
  job.setup = plan_->setup(launcher_.code<Scalar>());
  job.scoring = scoring_;
  std::ranges::copy(batches_, std::begin(job.batches));
  launcher_.launch(job, {.cells = cells_.get(), .tallies = tallies_.get()});
}

template <class Scalar>
void GpuRunner::startWalkJob(const GpuWalkers& walkers) {
  WalkJob<Scalar> job{};
  job.cells = cells_ ? cells_->as<const Cell>() : nullptr;
  job.walkers = walkers.buffer().as<Scalar>();
  job.counters = counters_->as<std::uint64_t>();
  job.setup = plan_->setup(launcher_.code<Scalar>());
  job.stage = stageIn<Scalar>(stage_);
  job.walkerCount = walkers.count();
  launcher_.launch(job, {.cells = cells_.get(), .tallies = &walkers.buffer()});
}

void GpuRunner::runBaseline(const Batch& batch, const std::stop_token& stop) {
  constexpr std::uint64_t kSamplesPerLaunch = 1U << 24U;
  if (plan_->width != Width::kSingle || plan_->counting.anti != 0 || batch.learning != 0 ||
      plan_->shape.isSpectrum)
    throw DeviceError(
        "the baseline kernel traces only orbits that escape, in single precision, with no spectrum, and does not learn");
  const std::uint64_t total = std::uint64_t{batch.cellCount} * batch.passCount;
  for (std::uint64_t first = 0; first < total && !stop.stop_requested(); first += kSamplesPerLaunch) {
    BaselineJob<float> job{.cells = cells_->as<const Cell>(),
                           .counters = counters_->as<std::uint64_t>(),
                           .setup = plan_->setup(launcher_.code<float>()),
                           .batch = batch,
                           .firstSlot = static_cast<uint>(first / batch.passCount),
                           .firstOffset = static_cast<uint>(first % batch.passCount),
                           .sampleCount = static_cast<uint>(std::min(total - first, kSamplesPerLaunch))};
    gpu().launch({.task = KernelTask::kBaseline, .path = plan_->orbit.path},
                 std::as_writable_bytes(std::span(&job, 1)), {},
                 wholeParts(job.sampleCount, kLanesPerBlock) * kWarpsPerBlock);
    gpu().finish();
  }
}

void GpuRunner::beginFetchingTallies() {
  if (tallyState_ != TallyState::kOnDevice) return;
  fetchedTallies_->begin(*tallies_, 0, tallyBytes_);
  tallyState_ = TallyState::kBeingFetched;
}

void GpuRunner::moveTalliesInto(Tallies& sum) {
  if (tallyState_ == TallyState::kEmpty) return;
  beginFetchingTallies();
  const std::span<const CellTally> cells =
      fetchedTallies_->awaitAs<CellTally>().subspan(kLightBytes / sizeof(CellTally));
  static_assert(kLightBytes % sizeof(CellTally) == 0);
  Tallies own{.cells = {cells.begin(), cells.end()}};
  const std::span<const std::uint64_t> light = fetchedTallies_->awaitAs<std::uint64_t>();
  for (std::size_t index = 0; index < kLightCounters; ++index)
    own.light.at(index / kLightStripes) += light[index];
  sum.add(own);
  tallyState_ = TallyState::kEmpty;
}

void GpuRunner::fetchCounters(std::span<std::uint64_t> counters, bool moves) {
  constexpr std::size_t kMostInAPiece = 1U << 20U;
  const std::size_t piece = std::min(kMostInAPiece, std::bit_ceil(counters.size()));
  // One piece is on its way while the last is put in its place.
  std::deque<std::shared_ptr<Download>> pieces;
  for (std::size_t begun = 0, done = 0; done < counters.size(); done += piece) {
    for (; begun < counters.size() && pieces.size() < 2; begun += piece) {
      pieces.emplace_back(workspace_.download(Purpose::kOutput, piece * sizeof(std::uint64_t)))
          ->begin(*counters_, begun * sizeof(std::uint64_t),
                  std::min(piece, counters.size() - begun) * sizeof(std::uint64_t));
    }
    const std::span<const std::uint64_t> fetched = pieces.front()->awaitAs<std::uint64_t>();
    const std::span<std::uint64_t> place = counters.subspan(done, fetched.size());
    if (moves) std::ranges::transform(fetched, place, place.begin(), std::plus{});
    if (!moves) std::ranges::copy(fetched, place.begin());
    pieces.pop_front();
  }
  if (moves) counters_->clear(counters.size_bytes());
}

}  // namespace gb
