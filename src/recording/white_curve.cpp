#include "recording/white_curve.h"

#include <algorithm>
#include <cmath>

#include "develop/tone.h"

namespace gb {
namespace {

std::int64_t intervalsOf(const Animation& animation) {
  constexpr std::int64_t kFramesPerProbe = 10;
  constexpr std::int64_t kLeastIntervals = 4;
  const auto frames = static_cast<std::int64_t>(animation.frameCount());
  return std::max(std::min(frames, kLeastIntervals), (frames + kFramesPerProbe - 1) / kFramesPerProbe);
}

double& whiteLevelOf(Scene& still, std::size_t channel) {
  return still.tone.curve == Curve::kLogCounts ? still.channels[channel].countsWhite
                                               : still.channels[channel].whiteLevel;
}

}  // namespace

WhiteCurve::WhiteCurve(const Animation& animation)
    : loops_(animation.loop),
      intervals_(intervalsOf(animation)),
      spacing_(animation.duration / static_cast<double>(intervals_)) {}

bool WhiteCurve::isAutomatic(const Scene& still) {
  return still.mode != Mode::kEscapeTime && still.tone.curve != Curve::kEqualize && hasAutomaticLevels(still);
}

WhiteCurve::Readings WhiteCurve::measure(const Scene& still, std::span<const Levels> channels) {
  const bool countsLogs = still.tone.curve == Curve::kLogCounts;
  const double counts = still.tone.counts * std::pow(supersampleOf(still), 2);
  Readings readings;
  for (const Levels& levels : channels) {
    const Reading reading = countsLogs ? Reading{std::log1p(counts * double{levels.greatest()}),
                                                 std::log1p(counts * double{levels.least()})}
                                       : Reading{std::log(double{levels.percentile(still.tone.white)} /
                                                          std::pow(countedPixelSize(still), 2))};
    readings.push_back(levels.greatest() > 0 ? reading : Reading{NAN});
  }
  return readings;
}

std::map<std::size_t, double> WhiteCurve::weightsAt(double time) const {
  const std::int64_t interval = std::min(static_cast<std::int64_t>(time / spacing_), intervals_ - 1);
  const double u = time / spacing_ - static_cast<double>(interval);
  const auto inner = [](double x) { return (3 * x * x * x - 6 * x * x + 4) / 6; };
  std::map<std::size_t, double> weights;
  const auto add = [&](std::int64_t probe, double weight) {
    weights[static_cast<std::size_t>(probe)] += weight;
  };
  std::int64_t probe = interval - 1;
  for (const double weight : {std::pow(1 - u, 3) / 6, inner(u), inner(1 - u), std::pow(u, 3) / 6}) {
    if (loops_) {
      add((probe + intervals_) % intervals_, weight);
    } else {
      // Past either end the levels go straight on, so that the spline meets the probe at the end.
      const std::int64_t nearest = std::clamp<std::int64_t>(probe, 0, intervals_);
      add(nearest, 2 * weight);
      add(2 * nearest - probe, -weight);
    }
    ++probe;
  }
  return weights;
}

std::set<std::size_t> WhiteCurve::missingProbes(double time) const {
  std::set<std::size_t> missing;
  for (const auto& [probe, weight] : weightsAt(time)) {
    if (!readings_.contains(probe)) missing.insert(probe);
  }
  return missing;
}

std::optional<WhiteCurve::Reading> WhiteCurve::readingAt(double time, std::size_t channel) const {
  Reading sum;
  double total = 0;
  for (const auto& [probe, weight] : weightsAt(time)) {
    const Reading& reading = readings_.at(probe).at(channel);
    if (std::isnan(reading.white)) continue;
    sum = {sum.white + weight * reading.white, sum.black + weight * reading.black};
    total += weight;
  }
  return total > 1e-9 ? std::optional(Reading{sum.white / total, sum.black / total}) : std::nullopt;
}

void WhiteCurve::apply(Scene& still, double time) const {
  constexpr double kGreatestLevel = 1e30;
  const auto levelOfCounts = [&](double logarithm) {
    return std::clamp(std::expm1(logarithm) / still.tone.counts / std::pow(pixelSize(still), 2), 0.0,
                      kGreatestLevel);
  };
  for (std::size_t channel = 0; channel < tracedChannels(still); ++channel) {
    const std::optional<Reading> reading = readingAt(time, channel);
    if (!reading || whiteLevelOf(still, channel) > 0) continue;
    const bool countsLogs = still.tone.curve == Curve::kLogCounts;
    whiteLevelOf(still, channel) =
        countsLogs ? levelOfCounts(reading->white) : std::min(std::exp(reading->white), kGreatestLevel);
    if (countsLogs) still.channels[channel].countsBlack = levelOfCounts(reading->black);
  }
}

}  // namespace gb
