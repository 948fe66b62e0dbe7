#include "develop/escape_colors.h"

#include <algorithm>
#include <cmath>
#include <map>
#include <numbers>

#include "base/explain.h"
#include "base/parallel.h"

namespace gb {
namespace {

Rgb cyclicColor(const ToneMap& tone, double whole) {
  const std::int64_t index = static_cast<std::int64_t>(whole) % tone.paletteSize;
  return tone.palette[index < 0 ? index + tone.paletteSize : index];
}

// The palette's last colour blends into its first.
Rgb colorRound(const ToneMap& tone, double turns) {
  const double place = (turns - std::floor(turns)) * tone.paletteSize;
  const double before = std::floor(place);
  return ToneMaths::mixColors(cyclicColor(tone, before), cyclicColor(tone, before + 1),
                              static_cast<float>(place - before));
}

}  // namespace

bool dependsOnTheView(const Scene& scene) {
  const Coloring coloring = scene.escapeTime.coloring;
  return coloring == Coloring::kRanges || scene.tone.glow > 0 ||
         (coloring == Coloring::kSmooth &&
          (scene.tone.curve == Curve::kEqualize || scene.escapeTime.iterationsPerDecade > 0));
}

EscapeColors::EscapeColors(const Scene& scene, const EscapeMap& centers, unsigned threads)
    : settings_(scene.escapeTime),
      tables_(scene, std::vector{Levels(centers, EscapeMap::kSmoothLayer, threads)}) {
  if (settings_.coloring != Coloring::kRanges) return;
  std::map<std::uint32_t, std::uint64_t> pixelsAt;
  for (const std::uint32_t time : centers.times()) ++pixelsAt[time];
  std::uint64_t total = 0;
  for (const auto& [time, pixels] : pixelsAt) counts_.push_back({time, total += pixels});
}

double EscapeColors::pixelsUpTo(std::int64_t time) const {
  const auto after = std::ranges::upper_bound(counts_, time, {}, &TimeCount::time);
  return after == counts_.begin() ? 0 : static_cast<double>(std::prev(after)->pixelsUpToIt);
}

Rgb EscapeColors::rangeColor(std::int64_t time) const {
  const std::vector<Stop>& stops = settings_.stops;
  const auto last = std::ranges::lower_bound(stops, time, {}, &Stop::iterations);
  if (last == stops.end()) return toRgb(stops.back().color);
  if (last == stops.begin()) return toRgb(last->color);
  const Stop& first = *std::prev(last);
  const double before = pixelsUpTo(first.iterations);
  const double share = (pixelsUpTo(time) - before) / std::max(1.0, pixelsUpTo(last->iterations) - before);
  return ToneMaths::mixColors(toRgb(first.color), toRgb(last->color), static_cast<float>(share));
}

Rgb EscapeColors::colorOf(const EscapeMap& map, std::size_t pixel) const {
  return map.times()[pixel] == 0 ? toRgb(settings_.inside)
                                 : relief_.applyTo(unlitColor(map, pixel), map, pixel);
}

Rgb EscapeColors::unlitColor(const EscapeMap& map, std::size_t pixel) const {
  const std::uint32_t time = map.times()[pixel];
  const float smooth = map.smooth()[pixel];
  const auto period = static_cast<double>(settings_.period);
  const ToneMap& tone = tone_;
  switch (settings_.coloring) {
    case Coloring::kSmooth: return ToneMaths::paletteAt(tone, ToneMaths::displayValue(tone, 0, smooth));
    case Coloring::kBands:
      return ToneMaths::paletteAt(
          tone, static_cast<float>(time % settings_.period) / static_cast<float>(settings_.period));
    case Coloring::kCycle: return colorRound(tone, (double{smooth} + settings_.offset) / period);
    case Coloring::kRoot: {
      // Most formulas have a root at the angle 0, and most palettes are dark at their start.
      const double turns = 0.5 + double{map.angleAt(pixel)} / (2 * std::numbers::pi) + settings_.offset / 360;
      const double lateness = double{smooth} / period;
      return ToneMaths::scaled(colorRound(tone, turns), static_cast<float>(1 / (1 + lateness * lateness)));
    }
    case Coloring::kIndex: return cyclicColor(tone, time + std::floor(settings_.offset));
    case Coloring::kRanges: return rangeColor(time);
    case Coloring::kBinary: break;
  }
  return toRgb(kWhite);
}

void EscapeColors::addTo(std::span<Rgb> sums, const EscapeMap& map, unsigned threads) const {
  const std::size_t width = map.size().columns();
  parallelFor(threads, map.size().rows(), [&](std::size_t row, unsigned /*thread*/) {
    for (std::size_t pixel = row * width; pixel < (row + 1) * width; ++pixel)
      sums[pixel] = ToneMaths::addScaled(sums[pixel], colorOf(map, pixel), 1);
  });
}

Picture develop(const Scene& look, const EscapeWork& work, unsigned threads) {
  const Timed timed("developing");
  const std::span<const Rgb> sums = work.sums.values();
  // An even grid has no point at the centre.
  const std::size_t unsummed = look.escapeTime.supersample % 2 == 0 ? 1 : 0;
  std::optional<EscapeColors> ofCenters;
  if (sums.empty() || work.sweepsDone <= unsummed) ofCenters.emplace(look, work.centers, threads);
  const float share = ofCenters ? 1 : 1 / static_cast<float>(work.sweepsDone - unsummed);
  ToneMap ofColors{};
  ofColors.blend = static_cast<int>(look.tone.blend);
  return pictureInStrips(look, ofColors, 3, threads, [&](const Strip& strip) {
    std::size_t pixel = std::size_t{strip.firstRow} * strip.values.columns;
    for (uint y = 0; y < strip.rows; ++y) {
      for (uint x = 0; x < strip.values.columns; ++x, ++pixel) {
        const Rgb color =
            ofCenters ? ofCenters->colorOf(work.centers, pixel) : ToneMaths::scaled(sums[pixel], share);
        Passes<true>::setColor(strip.values, x, y, blendedOf(look.tone.blend, color));
      }
    }
  });
}

}  // namespace gb
