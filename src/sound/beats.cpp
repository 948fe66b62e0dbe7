// The tempo comes from the onsets' autocorrelation, and the beats from dynamic programming, as in Daniel
// Ellis's "Beat Tracking by Dynamic Programming" (2007).
#include "sound/beats.h"

#include <algorithm>
#include <cmath>
#include <numeric>

#include "scene/animation.h"

namespace gb {
namespace {

// The window of the transform meets a sound before its middle does, so onsets come this many seconds early.
constexpr double kOnsetLead = 0.006;

// With a mean of 0 and a deviation of 1, and a little blurred, since a period is no whole number of moments.
// Empty if they are all alike.
std::vector<double> standardised(std::span<const float> onsets) {
  std::vector<double> values(onsets.size());
  for (std::size_t index = 0; index < values.size(); ++index)
    values[index] = double{onsets[index - std::min<std::size_t>(index, 1)] + 2 * onsets[index] +
                           onsets[std::min(index + 1, values.size() - 1)]};
  const auto count = static_cast<double>(values.size());
  const double mean = std::accumulate(values.begin(), values.end(), 0.0) / count;
  for (double& value : values) value -= mean;
  const double deviation =
      std::sqrt(std::inner_product(values.begin(), values.end(), values.begin(), 0.0) / count);
  if (!(deviation > 1e-3)) return {};
  for (double& value : values) value /= deviation;
  return values;
}

// In moments, or 0 if nothing repeats. Half and twice a tempo repeat too, so those near 120 are preferred.
std::size_t likelyPeriod(const std::vector<double>& onsets) {
  constexpr std::size_t kShortest = 25;
  constexpr std::size_t kLongest = 150;
  constexpr double kUsual = 50;
  const auto count = static_cast<double>(onsets.size());
  // Noise alone reaches about two thirds of this.
  double best = std::max(0.05, 5 / std::sqrt(count));
  std::size_t period = 0;
  for (std::size_t lag = kShortest; lag <= kLongest && 2 * lag < onsets.size(); ++lag) {
    const double likeness = std::inner_product(onsets.begin() + static_cast<std::ptrdiff_t>(lag),
                                               onsets.end(), onsets.begin(), 0.0) /
                            count;
    const double score =
        likeness * std::exp(-0.5 * std::pow(std::log2(static_cast<double>(lag) / kUsual), 2));
    if (score > best) period = lag;
    best = std::max(best, score);
  }
  return period;
}

// The chain of moments with the strongest onsets, less a cost for each gap that is not the period.
std::vector<double> bestChain(const std::vector<double>& onsets, std::size_t period) {
  constexpr double kTightness = 200;
  std::vector<double> costs(2 * period + 1);
  for (std::size_t gap = 1; gap < costs.size(); ++gap)
    costs[gap] = kTightness * std::pow(std::log(static_cast<double>(gap) / static_cast<double>(period)), 2);
  // Of the best chain that ends at each moment, and its last gap: 0 if it starts there.
  std::vector<double> scores(onsets.size());
  std::vector<std::size_t> gaps(onsets.size());
  for (std::size_t moment = 0; moment < onsets.size(); ++moment) {
    double best = moment < period ? 0 : -HUGE_VAL;
    for (std::size_t gap = period / 2; gap <= std::min(moment, 2 * period); ++gap) {
      const double score = scores[moment - gap] - costs[gap];
      if (score > best) gaps[moment] = gap;
      best = std::max(best, score);
    }
    scores[moment] = best + onsets[moment];
  }
  std::vector<double> times;
  auto moment = static_cast<std::size_t>(
      std::max_element(scores.end() - static_cast<std::ptrdiff_t>(period), scores.end()) - scores.begin());
  for (;; moment -= gaps[moment]) {
    times.push_back(static_cast<double>(moment) / kLevelsPerSecond + kOnsetLead);
    if (gaps[moment] == 0) break;
  }
  std::ranges::reverse(times);
  return times;
}

// Music that was made to a metronome gets that very grid, which is finer than the moments are.
Beats steadied(std::vector<double> times, double end) {
  constexpr double kSlack = 0.025;
  // The first and the last may lie in silence, or be cut short.
  const std::span<const double> inner =
      std::span(times).subspan(times.size() > 7 ? 1 : 0, times.size() - (times.size() > 7 ? 2 : 0));
  const EvenBeats line = fitEvenBeats(inner);
  const Beats even = Beats::evenly(line.tempo, line.firstBeat, end);
  const auto strays =
      std::ranges::count_if(times, [&](double time) { return std::abs(even.nearest(time) - time) > kSlack; });
  return 10 * strays <= std::ssize(times) ? even : Beats{line.tempo, std::move(times)};
}

}  // namespace

Beats Beats::evenly(double tempo, double beat, double end) {
  constexpr std::size_t kMostBeats = 200'000;
  // A beat that is measured a moment before the start is the start.
  constexpr double kSlack = 0.02;
  const double period = 60 / tempo;
  const double first = beat - period * std::floor((beat + kSlack) / period);
  Beats beats{tempo, {std::max(0.0, first)}};
  while (beats.times.back() <= end && beats.times.size() < kMostBeats)
    beats.times.push_back(first + period * static_cast<double>(beats.times.size()));
  return beats;
}

double Beats::nearest(double time) const {
  if (times.empty()) return time;
  const auto next = std::ranges::lower_bound(times, time);
  if (next == times.begin()) return *next;
  return next == times.end() || time - *std::prev(next) < *next - time ? *std::prev(next) : *next;
}

Beats findBeats(std::span<const float> onsets) {
  const std::vector<double> strengths = standardised(onsets);
  const std::size_t period = strengths.empty() ? 0 : likelyPeriod(strengths);
  if (period == 0) return {};
  std::vector<double> times = bestChain(strengths, period);
  return times.size() < 2 ? Beats{}
                          : steadied(std::move(times), static_cast<double>(onsets.size()) / kLevelsPerSecond);
}

double bestFirstBeat(std::span<const float> onsets, double tempo) {
  const double period = 60 / tempo * kLevelsPerSecond;
  std::vector<double> sums(static_cast<std::size_t>(std::min(period, static_cast<double>(onsets.size()))) +
                           1);
  for (std::size_t moment = 0; moment < onsets.size(); ++moment)
    sums[static_cast<std::size_t>(std::fmod(static_cast<double>(moment), period))] += double{onsets[moment]};
  return static_cast<double>(std::ranges::max_element(sums) - sums.begin()) / kLevelsPerSecond + kOnsetLead;
}

EvenBeats fitEvenBeats(std::span<const double> times) {
  const auto count = static_cast<double>(times.size());
  const double middle = (count - 1) / 2;
  double moment = 0;
  for (std::size_t index = 0; index < times.size(); ++index)
    moment += (static_cast<double>(index) - middle) * times[index];
  const double period = 12 * moment / (count * (count * count - 1));
  return {60 / period, std::accumulate(times.begin(), times.end(), 0.0) / count - middle * period};
}

}  // namespace gb
