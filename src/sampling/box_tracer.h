// Traces samples in small boxes of the plane, and tells how many of each box's light the view.
#pragma once

#include "sampling/trace_engine.h"

namespace gb {

struct BoxDraw {
  // With the samples' weight and their offset.
  Cell box;
  // BoxTracer::roundedDown() of any number.
  uint samples;
  bool isOdd;
  // If the step is not 0, the orbits fork from the pin's there.
  Cell pin{};
  uint forkStep = 0;
};

struct PinDraw {
  Cell pin;
  uint weightShift;
  bool isOdd;
};

// The result of a draw depends on it, on the round's seed and on how many calls came before, and never on the
// other draws.
class BoxTracer {
 public:
  static constexpr uint kLeastSamples = 8;
  static uint roundedDown(uint samples);

  // `model` is any batch of the round. `tables` numbers the tables that are made, and is raised for each.
  BoxTracer(TraceEngine& engine, const Batch& model, std::uint32_t& tables, const std::stop_token& stop);

  // All are forks, or none. `turn` picks their samples. A trial lights nothing.
  std::vector<uint> trace(std::span<const BoxDraw> draws, uint turn, bool isTrial);
  void trace(std::vector<PinDraw> draws);

  [[nodiscard]] std::uint64_t samples() const { return samples_; }

 private:
  void tracePart(std::span<const BoxDraw> draws, const Batch& model, bool isTrial, std::span<uint> found);
  Round newRound();
  void queue(const Round& round, Batch batch, std::size_t first, std::size_t end, bool isOdd);

  TraceEngine& engine_;
  Batch model_;
  std::uint32_t& tables_;
  const std::stop_token& stop_;
  std::uint64_t samples_ = 0;
};

}  // namespace gb
