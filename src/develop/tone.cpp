#include "develop/tone.h"

#include <algorithm>
#include <cmath>
#include <limits>
#include <numeric>

#include "base/parallel.h"
#include "kernels/picture/tone_maths.h"

namespace gb {
namespace {

static_assert(static_cast<int>(Curve::kLinear) == kCurveLinear &&
              static_cast<int>(Curve::kPower) == kCurvePower && static_cast<int>(Curve::kLog) == kCurveLog &&
              static_cast<int>(Curve::kLogCounts) == kCurveLogCounts &&
              static_cast<int>(Curve::kEqualize) == kCurveEqualize);
static_assert(static_cast<int>(Blending::kLight) == kBlendLight &&
              static_cast<int>(Blending::kInk) == kBlendInk);

float toFloat(double value) {
  return static_cast<float>(std::min<double>(value, std::numeric_limits<float>::max()));
}

// The white in a colour is what ink leaves out, so white is black ink and a pale colour a dark one.
Rgb absorbanceOf(Rgb color) {
  const float white = std::min({color.red, color.green, color.blue});
  const auto ofPart = [&](float part) { return -std::log(0.02F + 0.78F * (part - white)); };
  return {ofPart(color.red), ofPart(color.green), ofPart(color.blue)};
}

// What amountOf() is multiplied by.
Rgb tintOf(Blending blend, Rgb color, float gain) {
  const Rgb gained = ToneMaths::scaled(blend == Blending::kInk ? absorbanceOf(color) : color, gain);
  return blend == Blending::kLight ? ToneMaths::product(gained, gained) : gained;
}

Rgb rgbAt(const Palette& palette, double place, bool wraps = false) {
  const auto [red, green, blue] = palette.sharesAt(place, wraps);
  return {toFloat(red), toFloat(green), toFloat(blue)};
}

// Evenly spaced. A cycle's last entry blends into its first, and an index picks the stops themselves.
std::vector<Rgb> tableOf(const Palette& palette, Coloring coloring) {
  constexpr std::size_t kEntries = 4096;
  std::vector<Rgb> table;
  if (palette.places.empty() || coloring == Coloring::kIndex) {
    std::ranges::transform(palette.colors, std::back_inserter(table), toRgb);
    return table;
  }
  const bool wraps = coloring == Coloring::kCycle;
  for (std::size_t entry = 0; entry < kEntries; ++entry)
    table.push_back(rgbAt(
        palette, static_cast<double>(entry) / static_cast<double>(wraps ? kEntries : kEntries - 1), wraps));
  return table;
}

void setLayerHues(const Scene& scene, const Levels& levels, ToneMap& map) {
  // A fainter layer is lifted no further, since it is little but noise.
  constexpr double kFaintShare = 0.004;
  const double all = std::reduce(levels.layerLight.begin(), levels.layerLight.end());
  for (std::size_t layer = 0; layer < kSpectrumLayers; ++layer) {
    const Rgb color = rgbAt(scene.spectrum.palette, static_cast<double>(layer) / (kSpectrumLayers - 1));
    const auto [red, green, blue] =
        tintOf(scene.tone.blend == Blending::kInk ? Blending::kInk : Blending::kLight, color, 1);
    const double share = kFaintShare + (all > 0 ? levels.layerLight.at(layer) / all : 0);
    map.layers[layer] = {red, green, blue, toFloat(std::pow(share, -scene.spectrum.balance))};
  }
}

float hazeOf(const Scene& scene, const Levels& levels) {
  return levels.percentileOfAll(scene.tone.haze, countedSize(scene).pixels());
}

ChannelTone densityTone(const Scene& scene, std::size_t channel, const Levels& levels) {
  const Channel& own = scene.channels[channel];
  ChannelTone tone = levels.binning();
  tone.gain = toFloat(own.gain);
  const Rgb tint = tintOf(scene.tone.blend, toRgb(channelColor(scene, channel)), tone.gain);
  std::tie(tone.red, tone.green, tone.blue) = std::tie(tint.red, tint.green, tint.blue);
  if (scene.tone.curve == Curve::kLogCounts) {
    tone.scale = toFloat(scene.tone.counts * std::pow(supersampleOf(scene), 2));
    const auto logOf = [&](float measured, double level) {
      return ToneMaths::logOnePlus(tone.scale * (own.countsWhite > 0
                                                     ? toFloat(level * std::pow(countedPixelSize(scene), 2))
                                                     : measured));
    };
    tone.greatest = logOf(levels.greatest(), own.countsWhite);
    tone.least =
        std::max(logOf(levels.least(), own.countsBlack),
                 std::min(ToneMaths::logOnePlus(tone.scale * hazeOf(scene, levels)), 0.99F * tone.greatest));
  } else if (scene.tone.curve != Curve::kEqualize) {
    double white = whiteDensity(scene, channel, levels);
    // Some room must be left below white.
    tone.haze = std::min(hazeOf(scene, levels), toFloat(0.95 * white));
    if (tone.haze > 0) white = ToneMaths::clearedOf(tone.haze, toFloat(white));
    tone.scale = white > 0 ? toFloat(std::exp2(scene.tone.exposure) / white) : 0;
  }
  return tone;
}

std::vector<float> ranksAboveHaze(const Levels& levels, float haze) {
  std::vector<float> ranks = levels.ranks();
  const auto black = static_cast<float>(std::min(haze > 0 ? levels.shareUpTo(haze) : 0, 0.999));
  for (float& rank : ranks) rank = std::max(0.0F, rank - black) / (1 - black);
  return ranks;
}

double lightOf(const Layers& densities, std::size_t layer) {
  // Short sums in floats, side by side, which the compiler vectorises.
  constexpr std::size_t kSideBySide = 16;
  const std::size_t columns = densities.size().columns();
  std::vector<float> values((columns + kSideBySide - 1) / kSideBySide * kSideBySide);
  double light = 0;
  for (std::size_t row = 0; row < densities.size().rows(); ++row) {
    densities.readRow(layer, row, std::span(values).first(columns));
    std::array<float, kSideBySide> sums{};
    for (std::size_t first = 0; first < values.size(); first += kSideBySide) {
      for (std::size_t part = 0; part < kSideBySide; ++part) sums[part] += values[first + part];
    }
    light += std::accumulate(sums.begin(), sums.end(), 0.0);
  }
  return light;
}

}  // namespace

Rgb toRgb(Color color) {
  const auto share = [](std::uint8_t level) { return static_cast<float>(level) / 255; };
  return {share(color.red), share(color.green), share(color.blue)};
}

Rgb blendedOf(Blending blend, Rgb color) {
  const float peak = ToneMaths::peakOf(color);
  if (blend == Blending::kAdd || peak == 0) return color;
  return ToneMaths::scaled(tintOf(blend, ToneMaths::scaled(color, 1 / peak), 1),
                           ToneMaths::amountOf(static_cast<int>(blend), peak));
}

ToneTables::ToneTables(const Scene& scene, std::span<const Levels> levels) {
  const bool escapeTime = scene.mode == Mode::kEscapeTime;
  const Curve curve = escapeTime && scene.tone.curve == Curve::kLogCounts ? Curve::kLog : scene.tone.curve;
  const Palette& palette =
      escapeTime && scene.tone.palette.colors.empty() ? *findPalette("hot") : scene.tone.palette;
  // It is far above any white, and its logarithm and powers stay finite.
  constexpr float kUnclipped = 1e4;
  const Blending blend = escapeTime ? Blending::kAdd : scene.tone.blend;
  if (!hasSpectrum(scene))
    palette_ = tableOf(palette, escapeTime ? scene.escapeTime.coloring : Coloring::kSmooth);
  if (blend == Blending::kInk) std::ranges::transform(palette_, palette_.begin(), absorbanceOf);
  map_.blend = static_cast<int>(blend);
  map_.ceiling = blend == Blending::kAdd ? 1 : kUnclipped;
  map_.hasSpectrum = hasSpectrum(scene) ? 1 : 0;
  if (hasSpectrum(scene)) setLayerHues(scene, levels.front(), map_);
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
    if (curve == Curve::kEqualize)
      std::ranges::copy(ranksAboveHaze(levels[channel], escapeTime ? 0 : hazeOf(scene, levels[channel])),
                        std::back_inserter(ranks_));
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
  return scene.tone.curve == Curve::kEqualize ||
         std::ranges::count(std::span(scene.channels).first(tracedChannels(scene)), 0.0, level) > 0;
}

bool needsLevels(const Scene& scene) {
  return hasAutomaticLevels(scene) || scene.tone.haze > 0 || hasSpectrum(scene);
}

bool needsOnlyExtremes(const Scene& scene) {
  return scene.tone.curve == Curve::kLogCounts && scene.tone.haze == 0;
}

std::vector<Levels> measureLevels(const Layers& densities, unsigned threads, bool extremesOnly,
                                  std::span<const float> peaks) {
  std::vector<Levels> levels;
  const bool isSpectrum = densities.layerCount() == kSpectrumAndSum;
  for (std::size_t layer = 0; layer < (isSpectrum ? 1 : densities.layerCount()); ++layer) {
    levels.push_back(extremesOnly ? Levels::ofExtremes(densities, layer, threads)
                                  : Levels(densities, layer, threads));
    if (!peaks.empty()) levels.back().keepPeak(peaks[layer]);
  }
  parallelFor(threads, isSpectrum ? kSpectrumLayers : 0, [&](std::size_t layer, unsigned /*thread*/) {
    levels.front().layerLight.at(layer) = lightOf(densities, 1 + layer);
  });
  return levels;
}

double whiteDensity(const Scene& scene, std::size_t channel, const Levels& levels) {
  const double level = scene.channels.at(channel).whiteLevel;
  return level > 0 ? level * countedPixelSize(scene) * countedPixelSize(scene)
                   : double{levels.percentile(scene.tone.white)};
}

}  // namespace gb
