// The built-in palettes. Scenes store them by name, so their colours never change.
#include <algorithm>
#include <cmath>
#include <numbers>

#include "base/text.h"
#include "scene/color.h"

namespace gb {
namespace {

using LinearRgb = std::array<double, 3>;

// Oklab is Björn Ottosson's colour space, in which equal steps look equal.
LinearRgb fromOklab(double lightness, double a, double b) {
  const double l = std::pow(lightness + 0.3963377774 * a + 0.2158037573 * b, 3);
  const double m = std::pow(lightness - 0.1055613458 * a - 0.0638541728 * b, 3);
  const double s = std::pow(lightness - 0.0894841775 * a - 1.2914855480 * b, 3);
  return {4.0767416621 * l - 3.3077115913 * m + 0.2309699292 * s,
          -1.2684380046 * l + 2.6097574011 * m - 0.3413193965 * s,
          -0.0041960863 * l - 0.7034186147 * m + 1.7076147010 * s};
}

std::uint8_t encodeSrgb(double linear) {
  const double clipped = std::clamp(linear, 0.0, 1.0);
  const double display = clipped < 0.0031308 ? 12.92 * clipped : 1.055 * std::pow(clipped, 1 / 2.4) - 0.055;
  return static_cast<std::uint8_t>(std::lround(255 * display));
}

// As colourful as sRGB allows, up to `chroma`.
Color fromLightnessAndHue(double lightness, double degrees, double chroma) {
  const double hue = degrees * std::numbers::pi / 180;
  const auto withChroma = [&](double size) {
    return fromOklab(lightness, size * std::cos(hue), size * std::sin(hue));
  };
  while (chroma > 1e-4 && std::ranges::any_of(withChroma(chroma), [](double x) { return x < 0 || x > 1; }))
    chroma *= 0.98;
  const LinearRgb rgb = withChroma(chroma);
  return {encodeSrgb(rgb[0]), encodeSrgb(rgb[1]), encodeSrgb(rgb[2])};
}

constexpr int kPaletteSteps = 32;

// Lightness rises evenly from black to white while the hue turns.
Palette evenPalette(const char* name, double firstHue, double lastHue, double chroma) {
  Palette palette{.name = name};
  for (int step = 0; step <= kPaletteSteps; ++step) {
    const double t = static_cast<double>(step) / kPaletteSteps;
    palette.colors.push_back(
        fromLightnessAndHue(t, std::lerp(firstHue, lastHue, t), chroma * std::sqrt(4 * t * (1 - t))));
  }
  return palette;
}

// Lightness rises through one range of hues, and falls through another. They meet at low saturation.
Palette cyclicPalette(const char* name, std::array<double, 2> rising, std::array<double, 2> falling,
                      double chroma) {
  Palette palette{.name = name};
  for (int step = 0; step < 2 * kPaletteSteps; ++step) {
    const double angle = std::numbers::pi * step / kPaletteSteps;
    const double height = (1 - std::cos(angle)) / 2;
    const std::array<double, 2>& hues = step < kPaletteSteps ? rising : falling;
    palette.colors.push_back(fromLightnessAndHue(std::lerp(0.17, 0.97, height),
                                                 std::lerp(hues[0], hues[1], height),
                                                 chroma * std::abs(std::sin(angle))));
  }
  return palette;
}

Palette listedPalette(const char* name, std::initializer_list<std::uint32_t> colors) {
  Palette palette{.name = name};
  std::ranges::transform(colors, std::back_inserter(palette.colors), colorOfHex);
  return palette;
}

}  // namespace

const std::vector<Palette>& builtInPalettes() {
  static const std::vector<Palette> palettes{
      {"hot", {Color{}, {255, 0, 0}, {255, 255, 0}, kWhite}},
      {"grey", {Color{}, kWhite}},
      evenPalette("ember", -95, 120, 0.19),
      evenPalette("ice", 300, 195, 0.14),
      evenPalette("aurora", 345, 95, 0.15),
      evenPalette("orchid", 255, 385, 0.18),
      evenPalette("gold", 25, 105, 0.13),
      cyclicPalette("tide", {280, 205}, {15, 100}, 0.16),
      cyclicPalette("peacock", {215, 135}, {290, 375}, 0.16),
      listedPalette("rainbow",
                    {0x4a28ff, 0x0080ff, 0x00e0e0, 0x30e060, 0xf0e020, 0xff8010, 0xff2040, 0xff30c0}),
      // Seventeen samples each of Stéfan van der Walt and Nathaniel Smith's public-domain maps.
      listedPalette("viridis",
                    {0x440154, 0x48186a, 0x472d7b, 0x424086, 0x3b528b, 0x33638d, 0x2c728e, 0x26828e, 0x21918c,
                     0x1f9f88, 0x27ad81, 0x3dbc74, 0x5cc863, 0x81d34d, 0xaadc32, 0xd5e21a, 0xfde725}),
      listedPalette("magma",
                    {0x000004, 0x0a0822, 0x1d1147, 0x36106b, 0x51127c, 0x6a1c81, 0x832681, 0x9c2e7f, 0xb73779,
                     0xcf4070, 0xe55064, 0xf4695c, 0xfb8761, 0xfea571, 0xfec287, 0xfde0a1, 0xfcfdbf}),
      // For spectra: all colours are bright, since the density gives the lightness.
      listedPalette("nebula",
                    {0x2a3cff, 0x2f7bff, 0x38c8f0, 0xb8e6e0, 0xffd890, 0xffa040, 0xff5530, 0xf02870}),
      listedPalette("dusk", {0x3428d8, 0x6a30e8, 0xb030e0, 0xf03898, 0xff5858, 0xff8c38, 0xffc050, 0xfff0b0}),
      listedPalette("lagoon",
                    {0x2030e0, 0x1068f0, 0x00a8e8, 0x00d8c8, 0x30f098, 0x98f870, 0xe8f888, 0xfff8d8}),
      listedPalette("flame",
                    {0xb01848, 0xe82020, 0xff5010, 0xff8810, 0xffb830, 0xffe080, 0xd8e8ff, 0x70a8ff}),
      listedPalette("neon", {0x5018ff, 0xb010ff, 0xff10d0, 0xff3080, 0x8060ff, 0x10a8ff, 0x00f0e8, 0x80ffb0}),
      // Inks for paper, from the faintest wash to the darkest line.
      listedPalette("indigo", {0x1888c8, 0x1060b0, 0x103888, 0x101850}),
      listedPalette("sepia", {0xc08030, 0x985018, 0x682c10, 0x301408}),
      listedPalette("watercolor",
                    {0x2030a0, 0x0870b8, 0x009890, 0x489828, 0xd0a000, 0xe06010, 0xc81830, 0x881070}),
  };
  return palettes;
}

const Palette* findPalette(std::string_view name) {
  std::string wanted = lowerCase(trim(name));
  if (wanted == "gray") wanted = "grey";
  const auto found = std::ranges::find(builtInPalettes(), wanted, &Palette::name);
  return found == builtInPalettes().end() ? nullptr : &*found;
}

}  // namespace gb
