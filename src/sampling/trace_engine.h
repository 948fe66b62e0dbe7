// What a tuned back end supplies, for a sampler to run its samples on.
#pragma once

#include <stop_token>

#include "plan/plan.h"
#include "sampling/round.h"

namespace gb {

// Where the orbits of one trace are run.
class TraceEngine {
 public:
  virtual ~TraceEngine() = default;

  // It may return before it has begun.
  virtual void trace(const Round& round, const Batch& batch, const std::stop_token& stop) = 0;
  // Replaces the walkers. The cells are for a survey.
  virtual void putWalkers(Walkers walkers, std::span<const Cell> cells, const std::stop_token& stop) = 0;
  // The walkers stay on the device, and go on from there in the next call. It may return before it has begun.
  virtual void walk(const WalkStage<double>& stage, const std::stop_token& stop) = 0;
  // Waits for the last stage, and gives the walkers up.
  virtual WalkResult takeWalkers(const std::stop_token& stop) = 0;

  // Begins the batches so far, and does not wait. The device's later work is queued behind them.
  virtual void flush(bool /*fetchesTallies*/) {}
  // Waits until every orbit is counted. Returns whether the work that flush() had queued was enough.
  virtual bool drain(const std::stop_token& /*stop*/) { return true; }

  // Call these after drain(). The moment must outlive the engine. The tallies are those since the last call.
  virtual void useMoment(const TracePlan& moment) = 0;
  virtual Tallies takeTallies() = 0;
  virtual void updateHistogram() = 0;
};

}  // namespace gb
