#include "sampling/holding.h"

#include <algorithm>
#include <cmath>

namespace gb {
namespace {

// A chain's samples, for each copy and for the search of its box.
constexpr double kSamplesPerCopy = 2.5;
constexpr double kSamplesPerFind = 40;
// A copy adds this much more to the noise than a direct hit of its weight, for what chains leave over.
constexpr double kCopyNoise = 1.5;
// Chains stay near the set's edge, where orbits are long.
constexpr double kChainSampleCost = 2;
// Where most cells light the view, their hits are evenly spread already, and a chain's are not.
constexpr double kChainSampleCostAmongLitCells = 40;

// The eye is quick to see an error that many pixels share, so spreading further is not counted as a gain.
constexpr double kWidestSpread = 32768;

// What a pass would give if the cells that are at least that heavy held weight back.
class PassModel {
 public:
  PassModel(const Round& round, const Tallies& tallies, std::size_t pixels)
      : spread_(std::min(static_cast<double>(pixels) / 4, kWidestSpread)) {
    double heldScore = 0;
    for (std::size_t index = 0; index < round.table.cells.size(); ++index) {
      const Cell& cell = round.table.cells[index];
      const double score =
          static_cast<double>(tallies.cells[index].score) / double{kScoreUnit} / round.learningPasses;
      scoreAtDepth_.at(halvingsAcross(cell) + halvingsUp(cell)) += score;
      heldScore += index < round.table.holdingCells ? score : 0;
    }
    cells_ = static_cast<double>(round.table.cells.size());
    const auto dark = static_cast<double>(std::ranges::count(tallies.cells, 0U, &CellTally::score));
    chainSampleCost_ = kChainSampleCost + kChainSampleCostAmongLitCells * std::pow(1 - dark / cells_, 2);
    if (heldScore > 0) findsPerScore_ = static_cast<double>(tallies.finds) / round.learningPasses / heldScore;
  }

  [[nodiscard]] double chainSamples(const Holding& holding) const {
    return sum([&](int depth, double score) {
      const uint held = holding.shiftAt(depth);
      return held == 0 ? 0
                       : score * findsPerScore_ *
                             (kSamplesPerFind + std::ldexp(kSamplesPerCopy, static_cast<int>(held)));
    });
  }

  // Squared noise times work, up to a factor.
  [[nodiscard]] double inefficiency(const Holding& holding) const {
    const double variance = sum([&](int depth, double score) {
      const uint held = holding.shiftAt(depth);
      return std::ldexp(score, -2 * depth) *
             (held == 0 ? 1 : std::ldexp(kCopyNoise, -static_cast<int>(held)) + 1 / spread_);
    });
    return variance * (cells_ + chainSampleCost_ * chainSamples(holding));
  }

 private:
  template <class Term>
  [[nodiscard]] double sum(const Term& term) const {
    double total = 0;
    for (std::size_t depth = 0; depth < scoreAtDepth_.size(); ++depth)
      total += term(static_cast<int>(depth), scoreAtDepth_.at(depth));
    return total;
  }

  std::array<double, 64> scoreAtDepth_{};
  // The pixels that share the luck of one find.
  double spread_;
  double cells_;
  double chainSampleCost_;
  double findsPerScore_ = 1;
};

}  // namespace

HoldingPlan planHolding(const Round& last, const Tallies& tallies, const CellTree& tree, double samples,
                        const SamplerSetup& setup) {
  // The host tends each chain, which a GPU would wait for unless they were few and long.
  const uint leastShift = setup.largeRounds && samples >= kSamplesThatFillAGpu ? 7 : 4;
  // No one orbit may take much of a round.
  const auto mostShift =
      static_cast<uint>(std::ilogb(std::clamp(samples / 16, 1.0, double{1U << Holding::kMostShift})));
  // Beyond this, the finds would be too few to give the broad features of the picture. A preview must also go
  // on learning.
  const double mostChainShare = setup.previewSamples > 0 ? 1.5 : 32;
  const PassModel model(last, tallies, setup.pixels);
  const auto cells = static_cast<double>(last.table.cells.size());

  // The last table is judged, since only its tallies are a fair trial.
  Holding best{last.tree->unitDepth(), leastShift, mostShift};
  const int deepest = std::min(best.copyDepth + 12, 61);
  for (Holding trial = best; trial.copyDepth <= deepest && model.chainSamples(trial) < mostChainShare * cells;
       ++trial.copyDepth) {
    if (model.inefficiency(trial) < model.inefficiency(best)) best = trial;
  }
  // What the model missed of the last round's chains, it would miss again.
  const double modelled = model.chainSamples(last.holding);
  const double correction =
      modelled > 0 ? static_cast<double>(tallies.chainSamples) / last.learningPasses / modelled : 1;
  const int finer = static_cast<int>(std::lround(std::log2(static_cast<double>(tree.cellCount()) / cells)));
  const double expected = std::ldexp(correction * model.chainSamples(best), finer);
  best.copyDepth =
      std::clamp(best.copyDepth + finer, std::min(tree.unitDepth(), best.copyDepth + finer + 4), 62);
  return {best, expected};
}

}  // namespace gb
