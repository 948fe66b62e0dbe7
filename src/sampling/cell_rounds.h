// Cuts the endless sequence of rounds into batches, and keeps count of their samples and weights.
#pragma once

#include <array>
#include <future>

#include "plan/sampler_setup.h"
#include "sampling/round.h"

namespace gb {

class CellRounds {
 public:
  // With `inBackground`, planning has a thread of its own.
  CellRounds(SamplerSetup setup, bool inBackground);
  CellRounds& operator=(CellRounds&&) = delete;

  // Begins the next round if this one is over. Returns what samples() will be at its end.
  std::uint64_t enterRound();
  // The next samples: at most that many, and all from one round.
  std::vector<Batch> take(std::uint64_t most);
  [[nodiscard]] const Round& round() const { return round_; }
  [[nodiscard]] bool isRoundOver() const { return drawn_ == round_.samples(); }

  // When this holds, the tallies of the round's learning batches are due. The round cannot end without them.
  [[nodiscard]] bool awaitsTallies() const;
  // While this holds, the tallies so far may be given as well.
  [[nodiscard]] bool keepsTallies() const { return round_.learningPasses > 0 && !next_.valid(); }
  void learn(const Tallies& tallies);

  // An outline of what has been learnt, or null. In a preview, it has what this round has taught.
  [[nodiscard]] std::shared_ptr<const Prior> prior() const;

  // All tallies so far must have been given.
  void save(ByteWriter& writer) const;
  // Into a new object of the same setup. Throws InputError if the bytes are not a sound state of it.
  void restore(ByteReader& reader);

  [[nodiscard]] std::uint64_t samples() const { return earlierSamples_ + drawn_; }
  // See Histogram::setSampleWeights().
  [[nodiscard]] std::array<double, 2> sampleWeights() const;

 private:
  [[nodiscard]] Batch batchOfPasses(std::uint64_t firstPass, std::uint64_t passCount) const;
  void beginNextRound();

  SamplerSetup setup_;
  bool inBackground_;
  Round round_;
  // Of this round. The planning thread reads it and the round while next_ is pending.
  Tallies seen_;
  // Of this round.
  std::uint64_t drawn_ = 0;
  std::uint64_t earlierSamples_ = 0;
  std::array<double, 2> earlierWeights_{};
  // Last, so that its destructor waits for the planning thread before the rest goes.
  std::shared_future<Round> next_;
};

}  // namespace gb
