#include "film/levels.h"

#include <algorithm>
#include <bit>
#include <cmath>
#include <limits>
#include <numeric>

#include "base/parallel.h"
#include "kernels/tone_maths.h"

namespace gb {
namespace {

// Each thread folds its share of the rows into its own copy of `start`.
template <class State, class Fold>
std::vector<State> foldRows(const Layers& layers, std::size_t layer, unsigned threads, const State& start, const Fold& fold) {
  const ImageSize size = layers.size();
  std::vector<State> states(std::min<std::size_t>({threads, size.rows(), 32}), start);
  onThreads(static_cast<unsigned>(states.size()), [&](unsigned thread) {
    std::vector<float> values(size.columns());
    State state = start;
    for (std::size_t row = thread; row < size.rows(); row += states.size()) {
      layers.readRow(layer, row, values);
      for (const float value : values) fold(state, value);
    }
    states[thread] = std::move(state);
  });
  return states;
}

// Floats that are not negative order as their bits do, and integer extremes vectorise.
struct Extremes {
  std::int32_t least = std::numeric_limits<std::int32_t>::max();
  std::int32_t leastLit = least;
  std::int32_t greatest = 0;
};

Extremes extremesOf(const Layers& layers, std::size_t layer, unsigned threads) {
  Extremes all;
  const auto widen = [](Extremes& range, float value) {
    const std::int32_t bits = std::max(std::bit_cast<std::int32_t>(value), 0);
    range.least = std::min(range.least, bits);
    range.leastLit = std::min(range.leastLit, bits == 0 ? Extremes{}.least : bits);
    range.greatest = std::max(range.greatest, bits);
  };
  for (const Extremes& part : foldRows(layers, layer, threads, Extremes{}, widen)) {
    all = {std::min(all.least, part.least), std::min(all.leastLit, part.leastLit), std::max(all.greatest, part.greatest)};
  }
  return all;
}

}  // namespace

Levels::Levels(const Layers& layers, std::size_t layer, unsigned threads) : cumulative_(kRankBins) {
  const Extremes range = extremesOf(layers, layer, threads);
  least_ = std::bit_cast<float>(range.least);
  greatest_ = std::bit_cast<float>(range.greatest);
  if (range.greatest == 0) return;
  binning_.firstRankBits = static_cast<uint>(range.leastLit);
  while (static_cast<uint>(range.greatest - range.leastLit) >> binning_.rankShift >= kRankBins) ++binning_.rankShift;

  const auto count = [binning = binning_](std::vector<std::uint64_t>& bins, float value) {
    if (value > 0) ++bins[ToneMaths::rankBin(binning, value)];
  };
  for (const std::vector<std::uint64_t>& part : foldRows(layers, layer, threads, cumulative_, count)) {
    std::ranges::transform(part, cumulative_, cumulative_.begin(), std::plus{});
  }
  std::partial_sum(cumulative_.begin(), cumulative_.end(), cumulative_.begin());
}

float Levels::percentile(double percent) const {
  const auto lit = static_cast<double>(cumulative_.back());
  const auto rank = static_cast<std::uint64_t>(std::max(1.0, std::ceil(percent / 100 * lit)));
  if (rank >= cumulative_.back()) return greatest_;
  const auto bin = static_cast<uint>(std::ranges::lower_bound(cumulative_, rank) - cumulative_.begin());
  const uint middle = binning_.firstRankBits + (bin << binning_.rankShift) + ((1U << binning_.rankShift) >> 1U);
  return std::min(greatest_, std::bit_cast<float>(middle));
}

std::vector<float> Levels::ranks() const {
  std::vector<float> shares(kRankBins);
  const double lit = std::max(1.0, static_cast<double>(cumulative_.back()));
  std::ranges::transform(cumulative_, shares.begin(),
                         [&](std::uint64_t below) { return static_cast<float>(static_cast<double>(below) / lit); });
  return shares;
}

}  // namespace gb
