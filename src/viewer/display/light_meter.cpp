#include "viewer/display/light_meter.h"

#include <algorithm>
#include <cmath>
#include <numeric>

#include "kernels/picture/tone_maths.h"
#include "plan/view_plan.h"

namespace gb {
namespace {

// A palette may lighten unevenly, or darken, or do both in turn. The distance covered always grows.
std::vector<double> distancesAlong(std::span<const Rgb> palette) {
  const auto lightness = [](Rgb color) { return (color.red + color.green + color.blue) / 3; };
  if (palette.empty()) return {0, 1};
  // This keeps a palette of one lightness from reading as dark.
  const double leastStep = 0.01 / static_cast<double>(palette.size());
  std::vector<double> distances{0};
  for (std::size_t index = 1; index < palette.size(); ++index) {
    distances.push_back(distances.back() + leastStep +
                        double{std::abs(lightness(palette[index]) - lightness(palette[index - 1]))});
  }
  return distances;
}

double distanceAt(std::span<const double> distances, float displayValue) {
  const double place = double{displayValue} * static_cast<double>(distances.size() - 1);
  const auto below = static_cast<std::size_t>(place);
  return std::lerp(distances[below], distances[std::min(below + 1, distances.size() - 1)],
                   place - std::floor(place));
}

}  // namespace

LightMeter::LightMeter(const Frame& frame, const Scene& look)
    : tone_(frame.withLook(look), frame.levels),
      distances_(
          distancesAlong(look.tone.blend == Blending::kInk ? std::span<const Rgb>() : tone_.palette())),
      groups_(frame.levels.size()),
      ownLifts_(frame.levels.size(), 1),
      pixels_(static_cast<double>(countedSize(frame.scene).pixels())),
      pixelSize_(countedPixelSize(frame.scene)) {
  std::ranges::transform(frame.levels, groups_.begin(), &Levels::groups);
  const Scene fitted = frame.withLook(look);
  if (fitted.tone.curve == Curve::kLogCounts || fitted.tone.curve == Curve::kEqualize) return;
  // In a zoom a preview has few hits, and its filter flattens the peaks that set white, but not the fog.
  constexpr double kMostFlattening = 0.1;
  constexpr double kOctavesToTheMost = 3;
  const double octaves = std::log2(wholeSpanOf(fitted) / fitted.view.span.rounded());
  const double flattening = 1 + kMostFlattening * std::clamp((octaves - 1) / kOctavesToTheMost, 0.0, 1.0);
  for (std::size_t channel = 0; channel < frame.levels.size() && frame.isPreview() && frame.isFiltered;
       ++channel) {
    const double white = whiteDensity(fitted, channel, frame.levels[channel]);
    const double fog = frame.levels[channel].percentile(50);
    if (white > fog && fitted.channels.at(channel).whiteLevel == 0)
      ownLifts_[channel] = white / std::lerp(fog, white, flattening);
  }
  // Taking out the speckles also takes the tips off true peaks.
  constexpr double kLostTips = 1.3;
  for (std::size_t channel = 0; channel < frame.steadyLevels.size(); ++channel) {
    const double steady = kLostTips * whiteDensity(fitted, channel, frame.steadyLevels[channel]);
    if (steady > 0)
      ownLifts_[channel] = std::max(1.0, whiteDensity(fitted, channel, frame.levels[channel]) / steady);
  }
}

double LightMeter::meanUnder(const ToneTables& tone, std::size_t channel, double lift,
                             double areaRatio) const {
  constexpr double kGreatestDensity = 1e30;
  ToneMap map = tone.map();
  map.channels[channel].lift = static_cast<float>(lift);
  double sum = 0;
  for (const auto& [density, pixels] : groups_.at(channel)) {
    const auto seen = static_cast<float>(std::min(double{density} * areaRatio, kGreatestDensity));
    sum += static_cast<double>(pixels) * distanceAt(distances_, ToneMaths::clipToUnit(ToneMaths::displayValue(
                                                                    map, static_cast<int>(channel), seen)));
  }
  return sum / pixels_;
}

double LightMeter::brightness(std::size_t channel) const {
  return meanUnder(tone_, channel, ownLift(channel));
}

double LightMeter::brightnessUnder(const LightMeter& other, std::size_t channel) const {
  return meanUnder(other.tone_, channel, other.ownLift(channel), std::pow(other.pixelSize_ / pixelSize_, 2));
}

double LightMeter::liftFor(std::size_t channel, double wanted) const {
  constexpr double kMostStops = 20;
  constexpr double kCloseEnough = 0.005;
  double below = -kMostStops;
  double above = kMostStops;
  while (above - below > kCloseEnough) {
    const double stops = std::midpoint(below, above);
    (meanUnder(tone_, channel, std::exp2(stops)) < wanted ? below : above) = stops;
  }
  return std::exp2(std::midpoint(below, above));
}

}  // namespace gb
