// The sampler of wide views: it draws from cells of the region, in rounds.
#include "sampling/sampler.h"

#include <algorithm>
#include <utility>

#include "sampling/cell_rounds.h"

namespace gb {
namespace {

// Every rank runs the same sampler, on the tallies of all.
Tallies sumOverRanks(Communicator& ranks, Tallies tallies) {
  if (ranks.size() == 1) return tallies;
  if (!ranks.leads()) ranks.sendToLeader(tallies.bytes());
  for (unsigned rank = 1; ranks.leads() && rank < ranks.size(); ++rank)
    tallies.add(Tallies::of(ranks.receiveFrom(rank)));
  return Tallies::of(ranks.broadcast(tallies.bytes()));
}

void requireSameTable(Communicator& ranks, const Round& round) {
  const std::string own = std::to_string(fingerprintOf(bytesOf<Cell>(round.table.cells)));
  if (ranks.broadcast(own) != own)
    throw std::runtime_error("this rank samples differently from the first; all must run the same build");
}

// How many samples a moment gets at a time: whole passes, each of which is a fair picture. Turns grow with
// the work so far, because a device has to run empty between them.
std::uint64_t turnLength(const CellRounds& rounds) {
  constexpr std::uint64_t kLeastPairs = 2;
  constexpr std::uint64_t kTurnsSoFar = 96;
  constexpr std::uint64_t kEfficientSamples = 32768;
  const std::uint64_t pair = 2 * rounds.round().table.cells.size();
  const std::uint64_t early = std::min(rounds.samples() / 4, kEfficientSamples);
  return pair * std::max(kLeastPairs, std::max(early, rounds.samples() / kTurnsSoFar) / pair);
}

Round unweighted(Round round) {
  for (Cell& cell : round.table.cells) cell.weightShift = 0;
  return round;
}

class CellSampler final : public Sampler {
 public:
  CellSampler(std::span<const TracePlan> moments, Communicator& ranks, bool plansInBackground)
      : moments_(moments), ranks_(ranks), rounds_(moments.front().sampler, plansInBackground) {}

  void queue(TraceEngine& engine, std::uint64_t samples, const std::stop_token& stop) override {
    while (rounds_.samples() < samples && !ranks_.isAnyStopped(stop)) {
      const std::uint64_t end = std::min(samples, prepare(engine, stop));
      for (const Batch& batch : rounds_.take(end - rounds_.samples())) {
        const Batch own = partOf(batch, ranks_.rank(), ranks_.size());
        if (own.cellCount == 0) continue;
        setup().countsAdds ? engine.trace(unweighted(rounds_.round()), own, stop)
                           : engine.trace(rounds_.round(), own, stop);
      }
      if (!rounds_.awaitsTallies() || isGpuPreview() || ranks_.isAnyStopped(stop)) continue;
      engine.flush(true);
      engine.drain(stop);
      if (!ranks_.isAnyStopped(stop)) learnFrom(engine);
    }
    if (!stop.stop_requested()) engine.flush(rounds_.awaitsTallies());
  }

  void settle(TraceEngine& engine) override {
    // A preview that is traced in steps may end at any of them.
    const bool mayEnd = setup().policy == Policy::kCellPreview && !isGpuPreview() && rounds_.keepsTallies();
    if (rounds_.awaitsTallies() || mayEnd) learnFrom(engine);
  }

  [[nodiscard]] std::uint64_t samples() const override { return rounds_.samples(); }
  [[nodiscard]] std::array<double, 2> sampleWeights() const override { return rounds_.sampleWeights(); }
  [[nodiscard]] std::shared_ptr<const Prior> prior() const override { return rounds_.prior(); }

  void save(TraceEngine& engine, ByteWriter& writer) override {
    if (rounds_.keepsTallies()) learnFrom(engine);
    rounds_.save(writer);
  }
  void restore(ByteReader& reader) override { rounds_.restore(reader); }

 private:
  [[nodiscard]] const SamplerSetup& setup() const { return moments_.front().sampler; }
  // All its samples come in one call, which must wait for the GPU only once.
  [[nodiscard]] bool isGpuPreview() const {
    return setup().policy == Policy::kCellPreview && setup().largeRounds;
  }

  void learnFrom(TraceEngine& engine) { rounds_.learn(sumOverRanks(ranks_, engine.takeTallies())); }

  // Readies the engine for the next samples. Returns the count up to which it stays ready.
  std::uint64_t prepare(TraceEngine& engine, const std::stop_token& stop) {
    // The device is kept busy with the end of this round while the next is being planned.
    if (rounds_.isRoundOver()) engine.drain(stop);
    const std::uint64_t roundEnd = rounds_.enterRound();
    if (ranks_.size() > 1 && std::exchange(agreedRound_, rounds_.round().number) != rounds_.round().number)
      requireSameTable(ranks_, rounds_.round());
    if (!setup().blurs) return roundEnd;
    if (rounds_.samples() >= turnEnd_) {
      engine.drain(stop);
      engine.useMoment(moments_[turns_++ % moments_.size()]);
      turnEnd_ = std::min(roundEnd, rounds_.samples() + turnLength(rounds_));
    }
    return turnEnd_;
  }

  std::span<const TracePlan> moments_;
  Communicator& ranks_;
  CellRounds rounds_;
  // For motion blur: how many turns the moments have had, and the sample count at which the last one ends.
  std::size_t turns_ = 0;
  std::uint64_t turnEnd_ = 0;
  // The last round whose table the ranks have compared.
  std::optional<std::uint32_t> agreedRound_;
};

}  // namespace

std::unique_ptr<Sampler> makeCellSampler(std::span<const TracePlan> moments, Communicator& ranks,
                                         bool plansInBackground) {
  return std::make_unique<CellSampler>(moments, ranks, plansInBackground);
}

}  // namespace gb
