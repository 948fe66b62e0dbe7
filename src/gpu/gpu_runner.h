// Runs one trace on one GPU. See TraceEngine for what the calls mean.
#pragma once

#include "gpu/gpu_walkers.h"
#include "gpu/launcher.h"
#include "sampling/trace_engine.h"

namespace gb {

class GpuRunner {
 public:
  GpuRunner(GpuWorkspace& workspace, const TracePlan& plan);
  GpuRunner& operator=(GpuRunner&&) = delete;

  void trace(const Round& round, const Batch& batch, const std::stop_token& stop);
  void putWalkers(const Walkers& walkers, std::span<const Cell> cells, const std::stop_token& stop);
  void walk(const WalkStage<double>& stage, const std::stop_token& stop);
  WalkResult takeWalkers(const std::stop_token& stop);
  void flush(bool fetchesTallies);
  bool drain(const std::stop_token& stop);

  void useMoment(const TracePlan& moment);
  // Adds the tallies to `sum`, and clears them here.
  void moveTalliesInto(Tallies& sum);
  // If it `moves` them, they are added to `counters` and cleared here. Otherwise they replace them.
  void fetchCounters(std::span<std::uint64_t> counters, bool moves);

  [[nodiscard]] Gpu& gpu() const { return workspace_.gpu(); }
  [[nodiscard]] const GpuBuffer& counters() const { return *counters_; }

 private:
  void useCells(std::span<const Cell> cells);
  void useRound(const Round& round);
  void beginFetchingTallies();
  template <class Scalar>
  void startJob();
  template <class Scalar>
  void startWalkJob(const GpuWalkers& walkers);
  void runBaseline(const Batch& batch, const std::stop_token& stop);

  GpuWorkspace& workspace_;
  const TracePlan* plan_;
  std::shared_ptr<GpuBuffer> counters_;
  Launcher launcher_;

  std::optional<std::uint32_t> roundNumber_;
  Scoring scoring_{};
  std::shared_ptr<GpuBuffer> cells_;
  std::shared_ptr<GpuBuffer> tallies_;
  std::shared_ptr<Download> fetchedTallies_;
  std::size_t tallyBytes_ = 0;
  enum class TallyState : std::uint8_t { kEmpty, kOnDevice, kBeingFetched };
  TallyState tallyState_ = TallyState::kEmpty;
  // Since the last drain().
  std::vector<TicketedBatch> batches_;

  std::optional<GpuWalkers> walkers_;
  WalkStage<double> stage_{};
};

}  // namespace gb
