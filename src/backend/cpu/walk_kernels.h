// The walkers' vectorised code, compiled for each instruction set and chosen when the program runs.
#pragma once

#include "backend/cpu/hit_sink.h"
#include "sampling/trace_engine.h"

namespace gb {

// One thread's share of a stage.
struct WalkWork {
  const WalkStage<double>& stage;
  std::span<const Cell> cells;
  std::span<Walker> walkers;
  // Of a descent: one for each walker.
  std::span<Walker> children;
  const std::stop_token& stop;
};

class WalkWorker {
 public:
  virtual ~WalkWorker() = default;
  virtual void walk(const WalkWork& work) = 0;
};

// It takes up to `capacity` walkers at a time.
std::unique_ptr<WalkWorker> makeWalkWorker(const TracePlan& plan, HitSink& sink, std::size_t capacity);

}  // namespace gb
