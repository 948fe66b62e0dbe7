#include "scene/looks.h"

#include <algorithm>
#include <cmath>

namespace gb {
namespace {

constexpr std::uint32_t kPaper = 0xf7f3ea;

// Each of its colourings reads a palette in its own way.
void colorEscapeTimes(Scene& scene, Palette ramp) {
  EscapeTime& own = scene.escapeTime;
  // Black takes no ink.
  if (scene.tone.blend == Blending::kInk)
    ramp = {.colors = {Color{}, ramp.colorAt(0), ramp.colorAt(0.5), kWhite}};
  for (std::size_t index = 0; index < own.stops.size(); ++index)
    own.stops[index].color = ramp.colorAt(std::lerp(
        0.1, 1.0, static_cast<double>(index) / std::max(1.0, static_cast<double>(own.stops.size()) - 1)));
  own.inside = scene.tone.blend == Blending::kInk ? kWhite : Color{};
  scene.tone.palette = ramp;
  if (own.coloring != Coloring::kCycle && own.coloring != Coloring::kIndex) return;
  constexpr int kSteps = 12;
  scene.tone.palette = {};
  for (int step = 0; step < kSteps; ++step)
    scene.tone.palette.colors.push_back(ramp.colorAt(0.95 - 0.8 * std::abs(2.0 * step / kSteps - 1)));
}

}  // namespace

void Look::applyTo(Scene& scene) const {
  const bool isEscapeTime = scene.mode == Mode::kEscapeTime;
  Tone& tone = scene.tone;
  // Escape times have no highlights to roll off.
  tone.blend = isEscapeTime && blend == Blending::kLight ? Blending::kAdd : blend;
  tone.background = colorOfHex(background);
  tone.saturation = saturation;
  tone.glow = glow;
  tone.glowRadius = Tone{}.glowRadius;
  tone.dither = true;
  if (isEscapeTime) return colorEscapeTimes(scene, *findPalette(ramp));
  scene.spectrum.palette = *findPalette(hues);
  tone.palette = scene.channels.size() == 1 ? *findPalette(ramp) : Palette{};
  const Palette spread{.colors = {colorOfHex(tints[0]), colorOfHex(tints[1]), colorOfHex(tints[2])}};
  for (std::size_t channel = 0; channel < scene.channels.size() && scene.channels.size() > 1; ++channel)
    scene.channels[channel].color =
        spread.colorAt(static_cast<double>(channel) / static_cast<double>(scene.channels.size() - 1));
}

std::span<const Look> looks() {
  using enum Blending;
  static constexpr std::array<Look, 14> kLooks{{
      {"Classic", kAdd, 0, 1, 0, {0xff0000, 0x00ff00, 0x0000ff}, "hot", "rainbow"},
      {"Nebula", kLight, 0x02030a, 1.15, 0.15, {0xff6a18, 0x28b088, 0x2040ff}, "ember", "nebula"},
      {"Flame", kLight, 0x050100, 1.1, 0.2, {0xffc860, 0xe85010, 0x900828}, "hot", "flame"},
      {"Aurora", kLight, 0x010508, 1.15, 0.15, {0x70ff70, 0x00a0c0, 0x7018e0}, "aurora", "lagoon"},
      {"Neon", kLight, 0x04000e, 1.3, 0.3, {0x00f0e8, 0xd010c8, 0x3810e0}, "orchid", "neon"},
      {"Dusk", kLight, 0x06030c, 1.1, 0.15, {0xffb848, 0xe02868, 0x4020d0}, "magma", "dusk"},
      {"Glacier", kLight, 0x01040a, 1, 0.2, {0xc8f0ff, 0x2090d8, 0x1030b0}, "ice", "lagoon"},
      {"Gold", kLight, 0x040200, 1, 0.25, {0xffe8a8, 0xc08828, 0x683410}, "gold", "flame"},
      {"Silver", kLight, 0, 0, 0.15, {0xffffff, 0x909090, 0x606060}, "grey", "rainbow"},
      {"Blueprint", kLight, 0x0c2c60, 0.25, 0.05, {0xffffff, 0x80b0e0, 0x4070b0}, "grey", "lagoon"},
      {"Ink on paper", kInk, kPaper, 0, 0, {0xffffff, 0xffffff, 0xffffff}, "grey", "grey"},
      {"Indigo", kInk, 0xf4f4f0, 1, 0.05, {0x101868, 0x1060b0, 0x10a0d8}, "indigo", "indigo"},
      {"Sepia", kInk, 0xf3e9d2, 0.9, 0.05, {0x581808, 0xa05018, 0xe0a030}, "sepia", "sepia"},
      {"Watercolour", kInk, kPaper, 1.1, 0.2, {0xe01858, 0xf0b000, 0x0090e8}, "watercolor", "watercolor"},
  }};
  return kLooks;
}

void useBlend(Scene& scene, Blending blend) {
  const auto [red, green, blue] = scene.tone.background;
  const bool isDark = red + green + blue < 3 * 128;
  if (isDark == (blend == Blending::kInk)) scene.tone.background = isDark ? colorOfHex(kPaper) : Color{};
  scene.tone.blend = blend;
}

}  // namespace gb
