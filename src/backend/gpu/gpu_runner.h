// Runs one trace on one GPU.
#pragma once

#include "backend/gpu/gpu_backend.h"
#include "backend/gpu/launcher.h"
#include "backend/plan.h"

namespace gb {

class GpuRunner {
 public:
  GpuRunner(Gpu& gpu, const TracePlan& plan, const GpuOptions& options);

  // Returns when all samples are drawn. The last orbits stay paused, and go on beside the next batch's.
  void trace(const Round& round, const Batch& batch, const std::stop_token& stop);
  void drain(const std::stop_token& stop);

  // After a drain().
  void useMoment(const TracePlan& moment);
  // Adds the tallies to `sum`, and clears them here.
  void moveTalliesInto(Tallies& sum);
  [[nodiscard]] Gpu& gpu() const { return gpu_; }
  [[nodiscard]] GpuBuffer& counters() const { return *counters_; }

 private:
  // The orbits that wait for the kernel of one precision.
  struct Ring {
    std::optional<Launcher> launcher;
    uint first = 0;
    uint count = 0;
  };

  void useRound(const Round& round);
  // Offers the ring's orbits, and then samples from `firstSample` up to `endSample`. Returns how many were
  // drawn.
  std::uint64_t launch(Ring& ring, std::uint64_t firstSample, std::uint64_t endSample);
  // Updates the rings after a launch. Returns how many samples it drew.
  uint account(Ring& ring, uint offered, const LaunchReport& report);
  template <class Scalar>
  LaunchReport run(Launcher& launcher, const Tickets& tickets, uint lanes);
  [[nodiscard]] uint pausedOrbits() const { return rings_[0].count + rings_[1].count; }

  Gpu& gpu_;
  const TracePlan* plan_;
  GpuOptions options_;
  uint ringSize_;
  // Single, then double precision.
  std::array<Ring, 2> rings_;
  std::unique_ptr<GpuBuffer> counters_;
  std::unique_ptr<GpuBuffer> orbits_;
  std::unique_ptr<GpuBuffer> light_;
  std::unique_ptr<GpuBuffer> cells_;
  std::unique_ptr<GpuBuffer> tallies_;
  std::size_t cellCapacity_ = 0;
  std::optional<std::uint32_t> roundNumber_;
  Batch batch_{};
  Scoring scoring_{};
  // For launches that only resume orbits, which are long ones, and for those that draw samples.
  std::array<int, 2> stepsPerVote_{1, 1};
};

}  // namespace gb
