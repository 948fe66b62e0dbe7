#include "develop/tone.h"

#include <algorithm>
#include <cmath>
#include <limits>

#include "kernels/picture/tone_maths.h"

namespace gb {
namespace {

static_assert(static_cast<int>(Curve::kLinear) == kCurveLinear &&
              static_cast<int>(Curve::kPower) == kCurvePower && static_cast<int>(Curve::kLog) == kCurveLog &&
              static_cast<int>(Curve::kLogCounts) == kCurveLogCounts &&
              static_cast<int>(Curve::kEqualize) == kCurveEqualize);

float toFloat(double value) {
  return static_cast<float>(std::min<double>(value, std::numeric_limits<float>::max()));
}

ChannelTone densityTone(const Scene& scene, std::size_t channel, const Levels& levels) {
  ChannelTone tone = levels.binning();
  tone.tint =
      ToneMaths::addScaled({}, toRgb(channelColor(scene, channel)), toFloat(scene.channels[channel].gain));
  if (scene.tone.curve == Curve::kLogCounts) {
    tone.scale = toFloat(scene.tone.counts);
    const Channel& own = scene.channels[channel];
    const auto logOf = [&](float measured, double level) {
      return ToneMaths::logOnePlus(
          tone.scale * (own.countsWhite > 0 ? toFloat(level * std::pow(pixelSize(scene), 2)) : measured));
    };
    tone.least = logOf(levels.least(), own.countsBlack);
    tone.greatest = logOf(levels.greatest(), own.countsWhite);
  } else {
    const double white = whiteDensity(scene, channel, levels);
    tone.scale = white > 0 ? toFloat(std::exp2(scene.tone.exposure) / white) : 0;
  }
  return tone;
}

}  // namespace

Rgb toRgb(Color color) {
  const auto share = [](std::uint8_t level) { return static_cast<float>(level) / 255; };
  return {share(color.red), share(color.green), share(color.blue)};
}

ToneTables::ToneTables(const Scene& scene, std::span<const Levels> levels) {
  const bool escapeTime = scene.mode == Mode::kEscapeTime;
  const Curve curve = escapeTime && scene.tone.curve == Curve::kLogCounts ? Curve::kLog : scene.tone.curve;
  const Palette& palette =
      escapeTime && scene.tone.palette.colors.empty() ? *findPalette("hot") : scene.tone.palette;
  std::ranges::transform(palette.colors, std::back_inserter(palette_), toRgb);
  map_.paletteSize = static_cast<int>(palette_.size());
  map_.channelCount = static_cast<int>(levels.size());
  map_.curve = static_cast<int>(curve);
  map_.perGamma = toFloat(1 / scene.tone.gamma);
  map_.strength = toFloat(scene.tone.strength);
  map_.logOfStrength = ToneMaths::logOnePlus(map_.strength);
  map_.black = escapeTime ? 0 : toFloat(scene.tone.black);
  for (std::size_t channel = 0; channel < levels.size(); ++channel) {
    map_.channels[channel] =
        escapeTime ? levels[channel].binning() : densityTone(scene, channel, levels[channel]);
    map_.channels[channel].lift = 1;
    if (curve == Curve::kEqualize) std::ranges::copy(levels[channel].ranks(), std::back_inserter(ranks_));
  }
  if (escapeTime) map_.channels[0].scale = toFloat(1 / static_cast<double>(iterationLimit(scene)));
}

ToneMap ToneTables::map() const {
  ToneMap map = map_;
  map.ranks = ranks_.data();
  map.palette = palette_.data();
  return map;
}

bool hasAutomaticLevels(const Scene& scene) {
  const auto level = scene.tone.curve == Curve::kLogCounts ? &Channel::countsWhite : &Channel::whiteLevel;
  return scene.tone.curve == Curve::kEqualize || std::ranges::count(scene.channels, 0.0, level) > 0;
}

std::vector<Levels> measureLevels(const Layers& densities, unsigned threads, bool extremesOnly,
                                  std::span<const float> peaks) {
  std::vector<Levels> levels;
  levels.reserve(densities.layerCount());
  for (std::size_t layer = 0; layer < densities.layerCount(); ++layer) {
    levels.push_back(extremesOnly ? Levels::ofExtremes(densities, layer, threads)
                                  : Levels(densities, layer, threads));
    if (!peaks.empty()) levels.back().keepPeak(peaks[layer]);
  }
  return levels;
}

double whiteDensity(const Scene& scene, std::size_t channel, const Levels& levels) {
  const double level = scene.channels.at(channel).whiteLevel;
  return level > 0 ? level * pixelSize(scene) * pixelSize(scene)
                   : double{levels.percentile(scene.tone.white)};
}

}  // namespace gb
