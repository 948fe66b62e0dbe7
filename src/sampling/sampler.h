// Decides which samples one trace draws, and with what weights.
//
// The samples form one endless sequence of rounds, each a number of passes over one table of cells. It
// depends on the setup and on what earlier samples showed, never on how it is cut into batches or on where it
// will stop.
#pragma once

#include <array>
#include <future>

#include "plan/sampler_setup.h"
#include "sampling/cell_tree.h"

namespace gb {

struct Tallies {
  std::vector<CellTally> cells{};
  // The weighted hits in each plane.
  std::array<std::uint64_t, kMaxBands> light{};
  // The orbits that were redistributed, and the samples that this took.
  std::uint64_t finds = 0;
  std::uint64_t chainSamples = 0;

  void add(const Tallies& other);
  [[nodiscard]] std::string bytes() const {
    return ByteWriter().put(light, finds, chainSamples).putList(cells).bytes;
  }
  // Throws InputError if they are not what bytes() gives.
  static Tallies of(std::string_view bytes);
};

// Every `parts`-th cell of a batch, from its cell number `part`: a fair share for one of several devices.
Batch partOf(Batch batch, uint part, uint parts);

// What one sampler hands to the next.
struct Prior {
  // An outline.
  std::shared_ptr<const CellTree> tree;
  // The rest is only from a preview, and for the next.
  std::array<double, kMaxBands> planeLight{};
  Holding holding{};
  double chainSamplesPerPass = 0;
};

struct Round {
  // Counts from 0, and tells a device when to fetch the table again.
  std::uint32_t number = 0;
  CellTable table;
  Scoring scoring{};
  std::uint32_t passes = 0;
  // Tallies are kept for the first passes only. The next round is planned while the rest are traced.
  std::uint32_t learningPasses = 0;
  // What the table and the scoring were made from.
  std::shared_ptr<const CellTree> tree{};
  std::array<double, kMaxBands> planeLight{};
  // If anything has been learnt.
  std::shared_ptr<const Prior> prior{};
  // See CellTree::table().
  Holding holding{};
  // What redistribution is expected to take, and what earlier rounds took beyond what they counted.
  std::uint64_t chainSamples = 0;

  [[nodiscard]] std::uint64_t cellSamples() const { return std::uint64_t{passes} * table.cells.size(); }
  [[nodiscard]] bool listsFinds() const { return scoring.reportingCells > 0 && scoring.listsFinds != 0; }
  [[nodiscard]] bool countsFinds() const { return scoring.reportingCells > 0 && scoring.listsFinds == 0; }
};

class Sampler {
 public:
  // With `inBackground`, planning has a thread of its own.
  Sampler(SamplerSetup setup, bool inBackground);
  Sampler(const Sampler&) = delete;
  Sampler& operator=(const Sampler&) = delete;
  ~Sampler() = default;

  // Begins the next round if this one is over. Returns what samples() will be at its end.
  std::uint64_t enterRound();
  // The next samples of round(), which count for at most `most`. Those of its redistribution are counted as
  // it goes, at the rate that is expected.
  std::vector<Batch> take(std::uint64_t most);
  [[nodiscard]] const Round& round() const { return round_; }
  [[nodiscard]] bool isRoundOver() const { return counted_ == round_.cellSamples() + round_.chainSamples; }
  // One of the round's batches, which has its seed.
  [[nodiscard]] Batch batchOfPasses(std::uint64_t firstPass, std::uint64_t passCount) const;

  // When this holds, the tallies of the round's learning batches are due. The round cannot end without them.
  [[nodiscard]] bool awaitsTallies() const;
  // While this holds, the tallies so far may be given as well. Those of redistribution always may.
  [[nodiscard]] bool keepsTallies() const { return round_.learningPasses > 0 && !next_.valid(); }
  void learn(const Tallies& tallies);

  // An outline of what has been learnt, or null. In a preview, it has what this round has taught.
  [[nodiscard]] std::shared_ptr<const Prior> prior() const;

  // All tallies so far must have been given.
  void save(ByteWriter& writer) const;
  // Into a new sampler of the same setup. Throws InputError if the bytes are not a sound state of it.
  void restore(ByteReader& reader);

  [[nodiscard]] std::uint64_t samples() const { return earlierSamples_ + counted_; }
  // See Histogram::setSampleWeights().
  [[nodiscard]] std::array<double, 2> sampleWeights() const;

 private:
  [[nodiscard]] Round planAfter(const Round& last, const Tallies& tallies) const;
  [[nodiscard]] Prior priorAfterPreview() const;
  void useTree(Round& round, std::shared_ptr<const CellTree> tree) const;
  void beginNextRound();
  [[nodiscard]] std::uint64_t drawnAt(std::uint64_t counted) const;
  std::vector<Batch> draw(std::uint64_t most);

  SamplerSetup setup_;
  bool inBackground_;
  Round round_;
  // Of this round. The planning thread reads it and the round while next_ is pending.
  Tallies seen_;
  // Of this round: the samples from its cells, and what they count for.
  std::uint64_t drawn_ = 0;
  std::uint64_t counted_ = 0;
  // What redistribution has taken in all rounds, less what the earlier ones counted for it.
  std::int64_t uncounted_ = 0;
  std::uint64_t earlierSamples_ = 0;
  std::array<double, 2> earlierWeights_{};
  // Last, so that its destructor waits for the planning thread before the rest goes.
  std::shared_future<Round> next_;
};

}  // namespace gb
