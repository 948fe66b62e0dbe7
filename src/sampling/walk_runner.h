// Runs walkers on the engines of all ranks. Each rank has a share, and all get the whole result.
#pragma once

#include "sampling/trace_engine.h"

namespace gb {

struct WalkRunner {
  TraceEngine& engine;
  Communicator& ranks;
  const std::stop_token& stop;

  [[nodiscard]] bool isStopped() const { return ranks.isAnyStopped(stop); }
  void put(Walkers all, std::span<const Cell> cells = {}) const;
  // Empty after a stop request.
  [[nodiscard]] WalkResult take() const;
  [[nodiscard]] WalkResult run(const WalkStage<double>& stage, Walkers all,
                               std::span<const Cell> cells = {}) const;
};

}  // namespace gb
