#include "develop/relief.h"

#include <algorithm>
#include <cmath>
#include <limits>

#include "develop/tone.h"
#include "kernels/picture/tone_maths.h"

namespace gb {
namespace {

// The four changes of the smooth value between five places in a line, with a pixel in the middle.
using Changes = std::array<float, 4>;

struct Line {
  const EscapeMap& map;
  std::size_t pixel;
  // The pixel's place in the line, the line's length, and the way from one of its pixels to the next.
  std::int64_t place;
  std::int64_t length;
  std::int64_t stride;

  // Past the picture's side, the values go straight on. The set itself is a little higher than the pixel.
  [[nodiscard]] float valueAt(std::int64_t offset) const {
    const std::int64_t within = std::clamp(offset, -place, length - 1 - place);
    const auto stored = [&](std::int64_t at) {
      const auto other = static_cast<std::size_t>(static_cast<std::int64_t>(pixel) +
                                                  std::clamp(at, -place, length - 1 - place) * stride);
      return map.times()[other] == 0 ? map.smooth()[pixel] + 2 : map.smooth()[other];
    };
    return within == offset ? stored(offset) : 2 * stored(within) - stored(2 * within - offset);
  }

  [[nodiscard]] Changes changes(std::int64_t step) const {
    const std::array values{valueAt(-2 * step), valueAt(-step), valueAt(0), valueAt(step), valueAt(2 * step)};
    Changes own{values[1] - values[0], values[2] - values[1], values[3] - values[2], values[4] - values[3]};
    // With a small escape radius the smooth value jumps a little between bands. Such a change is alone, and a
    // true one is not.
    const Changes raw = own;
    for (const std::size_t inner : {1U, 2U}) {
      if (std::abs(raw.at(inner)) < 1)
        own.at(inner) = std::clamp(raw.at(inner), std::min(raw.at(inner - 1), raw.at(inner + 1)),
                                   std::max(raw.at(inner - 1), raw.at(inner + 1)));
    }
    return own;
  }
};

float slopeOf(const Changes& changes) { return (changes[1] + changes[2]) / 2; }
float fallOf(const Changes& changes) { return std::max({changes[1], -changes[2], 0.0F}); }

}  // namespace

Relief::Relief(const EscapeTime& settings)
    : strength_(static_cast<float>(settings.relief)),
      lightRight_(static_cast<float>(turnBy(settings.lightAngle).real())),
      lightUp_(static_cast<float>(turnBy(settings.lightAngle).imag())),
      outline_(static_cast<float>(settings.outline)),
      inside_(toRgb(settings.inside)) {}

Rgb Relief::lit(Rgb color, float right, float up) const {
  // Hills are all equally steep, whatever their size, but level off where they are as wide as the picture.
  constexpr float kGentleSlope = 6;
  const float steepness = strength_ / (std::sqrt(right * right + up * up) + kGentleSlope);
  const float perLength = 1 / std::sqrt(1 + steepness * steepness * (right * right + up * up));
  // The light stands at 45 degrees, and level ground keeps its colour.
  const float facing = (1 - steepness * (right * lightRight_ + up * lightUp_)) * perLength;
  if (facing < 1) return ToneMaths::scaled(color, 0.2F + 0.8F * std::max(facing, 0.0F));
  const float shine = facing - 1;
  return ToneMaths::mixColors(ToneMaths::clipped(ToneMaths::scaled(color, 1 + 0.5F * shine)), {1, 1, 1},
                              1.2F * shine * shine);
}

Rgb Relief::applyTo(Rgb color, const EscapeMap& map, std::size_t pixel) const {
  if (strength_ == 0 && outline_ == 0) return color;
  const ImageSize size = map.size();
  const Line across{map, pixel, static_cast<std::int64_t>(pixel % size.columns()), size.width, 1};
  const Line down{map, pixel, static_cast<std::int64_t>(pixel / size.columns()), size.height, size.width};
  // In a deep zoom, a float hardly tells far pixels apart. There the slope is taken over a longer way.
  const float leastChange = 48 * std::numeric_limits<float>::epsilon() * map.smooth()[pixel];
  std::int64_t step = 1;
  Changes right = across.changes(step);
  Changes below = down.changes(step);
  while (std::abs(slopeOf(right)) + std::abs(slopeOf(below)) < leastChange &&
         static_cast<double>(step) < size.shorterSide() / 64) {
    step *= 2;
    right = across.changes(step);
    below = down.changes(step);
  }
  const auto perStep = static_cast<float>(size.shorterSide() / static_cast<double>(step));
  if (strength_ > 0) color = lit(color, perStep * slopeOf(right), -perStep * slopeOf(below));
  if (outline_ == 0) return color;
  // The way downhill is used, since the two sides of a filament cancel in a slope.
  const float fall = std::sqrt(fallOf(right) * fallOf(right) + fallOf(below) * fallOf(below));
  const float distance = static_cast<float>(step) / (std::exp2(std::min(fall, 16.0F)) - 1 + 1e-9F);
  return ToneMaths::mixColors(color, inside_,
                              std::clamp(outline_ / 2 + 0.5F - distance, 0.0F, std::min(outline_, 1.0F)));
}

}  // namespace gb
