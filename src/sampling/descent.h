// Leads a population of walkers down the ladder, until it is a fair sample of the orbits that light the view.
#pragma once

#include "sampling/heavy_islands.h"
#include "sampling/prior.h"
#include "sampling/walk_runner.h"

namespace gb {

struct EpochSize {
  // The walkers in each half, and the moves that each paints.
  uint halfCount;
  uint moves;
};

// Walkers that are ready to paint.
struct Arrival {
  Walkers walkers;
  // With the worths to paint with.
  WalkStage<double> stage;
};

class Descent {
 public:
  // It starts from the lowest of the prior's landings that is on its ladder, or else with a survey of the
  // prior's cells. The plan must outlive it.
  Descent(const TracePlan& plan, Prior prior, const OwedLight& owed, EpochSize size, uint seed);

  [[nodiscard]] bool isOver() const { return phase_ == Phase::kOver; }
  // The samples that step() will take.
  [[nodiscard]] std::uint64_t nextSamples() const;
  void step(const WalkRunner& runner);

  // What the next descent can start from.
  [[nodiscard]] const Prior& prior() const { return prior_; }
  [[nodiscard]] const OwedLight& owed() const { return owed_; }
  Arrival takeArrival() { return {std::move(population_.walkers), stage_}; }

 private:
  enum class Phase : std::uint8_t { kSurveying, kDescending, kSearching, kTrying, kOver };

  // Sets the phase, and the stage that step() will run.
  void planStage();
  void planSurvey();
  void planRung();
  void planSearch();
  void planTrial();
  [[nodiscard]] double worthOfScouts(const std::array<double, kMaxPlanes>& planeLight) const;
  [[nodiscard]] bool needsLargerSurvey() const;
  void survey(const WalkRunner& runner);
  void tryJumps(const WalkRunner& runner);

  const TracePlan& plan_;
  Prior prior_;
  OwedLight owed_;
  EpochSize size_;
  uint seed_;
  std::vector<Rectangle> rungs_;
  // Where the population is.
  std::size_t rung_ = 0;
  std::size_t nextRung_ = 0;
  // The share of the last jumps down that was refused. It is small where the islands are parallelograms.
  double refused_ = 0.25;
  WalkResult population_;
  int surveysLeft_ = 0;
  uint surveyGrowth_ = 1;
  int searches_ = 0;
  CellTable table_;
  // Scouts that escape sooner have been dropped.
  double leastEscapeTime_ = 0;
  Phase phase_ = Phase::kSurveying;
  WalkStage<double> stage_{};
};

}  // namespace gb
