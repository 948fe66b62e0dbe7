#include "develop/levels.h"

#include <algorithm>
#include <bit>
#include <cmath>
#include <numeric>

#include "base/parallel.h"

namespace gb {
namespace {

// Each has bins of its own, which for more would take too much memory.
constexpr unsigned kMostFoldingThreads = 32;

// Each thread folds its share of the rows into its own copy of `start`.
template <class State, class Fold>
std::vector<State> foldRows(const Layers& layers, std::size_t layer, unsigned threads, const State& start,
                            const Fold& fold) {
  const ImageSize size = layers.size();
  const unsigned used = std::min(threads, kMostFoldingThreads);
  std::vector<State> states(std::min<std::size_t>(size.rows(), used), start);
  onThreads(static_cast<unsigned>(states.size()), [&](unsigned thread) {
    std::vector<float> values(size.columns());
    State state = start;
    for (std::size_t row = thread; row < size.rows(); row += states.size()) {
      layers.readRow(layer, row, values);
      fold(state, std::span<const float>(values));
    }
    states[thread] = std::move(state);
  });
  return states;
}

Extremes extremesOf(const Layers& layers, std::size_t layer, unsigned threads) {
  Extremes all{};
  // No value is negative. The compiler vectorises this.
  const auto widen = [](Extremes& range, std::span<const float> values) {
    Extremes own = range;
    for (const float value : values)
      own = widened(own, extremesOfOne(std::bit_cast<uint>(value) & INT32_MAX));
    range = own;
  };
  for (const Extremes& part : foldRows(layers, layer, threads, all, widen)) all = widened(all, part);
  return all;
}

std::vector<std::uint64_t> binsOf(const Layers& layers, std::size_t layer, unsigned threads,
                                  const ChannelTone& binning) {
  // The zeros get one more bin, since a branch would often be guessed wrongly.
  std::vector<std::uint64_t> all(kRankBins + 1);
  const auto count = [binning](std::vector<std::uint64_t>& bins, std::span<const float> values) {
    std::array<uint, 256> places{};
    for (; !values.empty(); values = values.subspan(std::min(values.size(), places.size()))) {
      const auto run = values.first(std::min(values.size(), places.size()));
      std::ranges::transform(run, places.begin(), [&](float value) {
        const uint bin = rankBin(binning, std::bit_cast<uint>(value));
        return std::bit_cast<std::int32_t>(value) > 0 ? bin : kRankBins;
      });
      for (const uint place : std::span(places).first(run.size())) ++bins[place];
    }
  };
  for (const std::vector<std::uint64_t>& part : foldRows(layers, layer, threads, all, count))
    std::ranges::transform(part, all, all.begin(), std::plus{});
  all.pop_back();
  return all;
}

}  // namespace

Levels::Levels(const Layers& layers, std::size_t layer, unsigned threads)
    : Levels(extremesOf(layers, layer, threads),
             [&](const ChannelTone& binning) { return binsOf(layers, layer, threads, binning); }) {}

Levels::Levels(const Extremes& extremes,
               const std::function<std::vector<std::uint64_t>(const ChannelTone&)>& countBins)
    : least_(std::bit_cast<float>(~extremes.notLeast)),
      greatest_(std::bit_cast<float>(extremes.greatest)),
      binning_(binningOf(extremes)),
      cumulative_(kRankBins) {
  if (extremes.greatest == 0) return;
  const std::vector<std::uint64_t> bins = countBins(binning_);
  std::partial_sum(bins.begin(), bins.end(), cumulative_.begin());
}

Levels Levels::ofExtremes(const Layers& layers, std::size_t layer, unsigned threads) {
  return {extremesOf(layers, layer, threads),
          [](const ChannelTone& /*binning*/) { return std::vector<std::uint64_t>(kRankBins); }};
}

void Levels::keepPeak(float unfiltered) {
  // Noise has raised that one, so the truth lies a little below it.
  greatest_ = std::clamp(std::lerp(greatest_, unfiltered, 0.8F), greatest_, 1.4F * greatest_);
}

float Levels::percentile(double percent) const {
  const auto lit = static_cast<double>(cumulative_.back());
  const auto rank = static_cast<std::uint64_t>(std::max(1.0, std::ceil(percent / 100 * lit)));
  if (rank >= cumulative_.back()) return greatest_;
  return middleOfBins(static_cast<uint>(std::ranges::lower_bound(cumulative_, rank) - cumulative_.begin()),
                      1);
}

float Levels::percentileOfAll(double percent, std::size_t pixels) const {
  const auto lit = static_cast<double>(cumulative_.back());
  const double litBelow = lit - (1 - percent / 100) * static_cast<double>(pixels);
  return litBelow > 0 && percent > 0 ? percentile(100 * litBelow / lit) : 0;
}

double Levels::light() const {
  double sum = 0;
  for (uint bin = 0; bin < kRankBins; ++bin) {
    const std::uint64_t pixels = cumulative_[bin] - (bin > 0 ? cumulative_[bin - 1] : 0);
    if (pixels > 0) sum += static_cast<double>(pixels) * double{middleOfBins(bin, 1)};
  }
  return sum;
}

float Levels::middleOfBins(uint first, uint count) const {
  const uint middle =
      binning_.firstRankBits + (first << binning_.rankShift) + ((count << binning_.rankShift) >> 1U);
  return std::bit_cast<float>(std::min(std::bit_cast<uint>(greatest_), middle));
}

std::vector<Levels::Group> Levels::groups() const {
  constexpr uint kBinsInEach = 32;
  std::vector<Group> groups;
  std::uint64_t below = 0;
  for (uint first = 0; first < kRankBins; first += kBinsInEach) {
    const std::uint64_t upTo = cumulative_[first + kBinsInEach - 1];
    if (upTo > below) groups.push_back({middleOfBins(first, kBinsInEach), upTo - below});
    below = upTo;
  }
  return groups;
}

double Levels::shareUpTo(float value) const {
  if (cumulative_.back() == 0 || std::bit_cast<uint>(value) < binning_.firstRankBits) return 0;
  return static_cast<double>(cumulative_[rankBin(binning_, std::bit_cast<uint>(value))]) /
         static_cast<double>(cumulative_.back());
}

std::vector<float> Levels::ranks() const {
  std::vector<float> shares(kRankBins);
  const double lit = std::max(1.0, static_cast<double>(cumulative_.back()));
  std::ranges::transform(cumulative_, shares.begin(), [&](std::uint64_t below) {
    return static_cast<float>(static_cast<double>(below) / lit);
  });
  return shares;
}

}  // namespace gb
