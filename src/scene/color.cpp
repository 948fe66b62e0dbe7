#include "scene/color.h"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <charconv>
#include <cmath>
#include <ranges>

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

}  // namespace

Color colorOfShares(const std::array<double, 3>& shares) {
  const auto level = [](double share) {
    return static_cast<std::uint8_t>(std::lround(255 * std::clamp(share, 0.0, 1.0)));
  };
  return {level(shares[0]), level(shares[1]), level(shares[2])};
}

Color parseColor(std::string_view text) {
  const std::string lower = lowerCase(trim(text));
  const auto named = std::ranges::find(kNamedColors, lower, &NamedColor::name);
  if (named != kNamedColors.end()) return colorOfHex(named->rgb);
  std::string digits = lower.substr(lower.starts_with('#') ? 1 : 0);
  if (lower.starts_with('#') && digits.size() == 3) {
    digits = {digits[0], digits[0], digits[1], digits[1], digits[2], digits[2]};
  }
  std::uint32_t rgb = 0;
  const char* end = digits.data() + digits.size();
  if (digits.size() != 6 || std::from_chars(digits.data(), end, rgb, 16).ptr != end) {
    throw InputError(quote(text) + " is not a colour; write one like #ff8000, or a name such as red");
  }
  return colorOfHex(rgb);
}

std::string formatColor(Color color) {
  return fmt::format("#{:02x}{:02x}{:02x}", color.red, color.green, color.blue);
}

double Palette::placeOf(std::size_t index) const {
  return places.empty()
             ? static_cast<double>(index) / static_cast<double>(std::max<std::size_t>(colors.size(), 2) - 1)
             : places.at(index);
}

std::array<double, 3> Palette::sharesAt(double place, bool wraps) const {
  const std::size_t count = colors.size();
  const auto indices = std::views::iota(std::size_t{0}, count);
  const auto next = static_cast<std::size_t>(
      std::ranges::partition_point(indices, [&](std::size_t index) { return placeOf(index) <= place; }) -
      indices.begin());
  std::size_t before = (next + count - 1) % count;
  std::size_t after = next % count;
  if (!wraps && next == 0) before = after;
  if (!wraps && next == count) after = before;
  const double from = placeOf(before) - (next == 0 ? 1 : 0);
  const double to = placeOf(after) + (next == count ? 1 : 0);
  const auto mixed = [&](std::uint8_t Color::* part) {
    return std::lerp(1.0 * (colors[before].*part), 1.0 * (colors[after].*part),
                     to > from ? (place - from) / (to - from) : 0) /
           255;
  };
  return {mixed(&Color::red), mixed(&Color::green), mixed(&Color::blue)};
}

Color Palette::colorAt(double place) const { return colorOfShares(sharesAt(place)); }

void Palette::sort() {
  for (std::size_t index = 1; index < places.size(); ++index) {
    for (std::size_t own = index; own > 0 && places[own] < places[own - 1]; --own) {
      std::swap(places[own], places[own - 1]);
      std::swap(colors[own], colors[own - 1]);
    }
  }
}

}  // namespace gb
