#include "scene/color.h"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <charconv>
#include <cmath>
#include <numbers>

#include "base/error.h"
#include "base/text.h"

namespace gb {
namespace {

struct NamedColor {
  std::string_view name;
  std::uint32_t rgb;
};

// The primaries are pure, since they tint channels: "green" is not the dark green of the web.
constexpr std::array<NamedColor, 14> kNamedColors{{
    {"black", 0x000000},
    {"white", 0xffffff},
    {"grey", 0x808080},
    {"gray", 0x808080},
    {"red", 0xff0000},
    {"green", 0x00ff00},
    {"blue", 0x0000ff},
    {"cyan", 0x00ffff},
    {"magenta", 0xff00ff},
    {"yellow", 0xffff00},
    {"orange", 0xffa500},
    {"purple", 0x800080},
    {"gold", 0xffd700},
    {"pink", 0xffc0cb},
}};

Color fromRgb(std::uint32_t rgb) {
  return {static_cast<std::uint8_t>(rgb >> 16U), static_cast<std::uint8_t>(rgb >> 8U),
          static_cast<std::uint8_t>(rgb)};
}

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

// Lightness rises through one range of hues, and falls through another. They meet where there is little
// colour.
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

}  // namespace

Color parseColor(std::string_view text) {
  const std::string lower = lowerCase(trim(text));
  const auto named = std::ranges::find(kNamedColors, lower, &NamedColor::name);
  if (named != kNamedColors.end()) return fromRgb(named->rgb);
  std::string digits = lower.substr(lower.starts_with('#') ? 1 : 0);
  if (lower.starts_with('#') && digits.size() == 3) {
    digits = {digits[0], digits[0], digits[1], digits[1], digits[2], digits[2]};
  }
  std::uint32_t rgb = 0;
  const char* end = digits.data() + digits.size();
  if (digits.size() != 6 || std::from_chars(digits.data(), end, rgb, 16).ptr != end) {
    throw InputError(quote(text) + " is not a colour; write one like #ff8000, or a name such as red");
  }
  return fromRgb(rgb);
}

std::string formatColor(Color color) {
  return fmt::format("#{:02x}{:02x}{:02x}", color.red, color.green, color.blue);
}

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
