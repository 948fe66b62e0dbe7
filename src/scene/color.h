// Colours and palettes, as a scene holds them.
#pragma once

#include <array>
#include <cstdint>
#include <string>
#include <string_view>
#include <vector>

namespace gb {

// sRGB.
struct Color {
  std::uint8_t red = 0;
  std::uint8_t green = 0;
  std::uint8_t blue = 0;

  bool operator==(const Color&) const = default;
};

inline constexpr Color kWhite{255, 255, 255};

constexpr Color colorOfHex(std::uint32_t rgb) {
  return {static_cast<std::uint8_t>(rgb >> 16U), static_cast<std::uint8_t>(rgb >> 8U),
          static_cast<std::uint8_t>(rgb)};
}

// Of red, green and blue from 0 to 1.
Color colorOfShares(const std::array<double, 3>& shares);

// "#rrggbb", "#rgb" or a common name, in any letter case.
Color parseColor(std::string_view text);
std::string formatColor(Color color);

// No colours means no palette. Only a built-in one has a name.
struct Palette {
  std::string name{};
  std::vector<Color> colors{};
  // Of the colours, rising from 0 to 1. Empty if they are evenly spaced.
  std::vector<double> places{};

  [[nodiscard]] double placeOf(std::size_t index) const;
  // Red, green and blue from 0 to 1, mixed linearly. The end stops are held, or blended if it `wraps`.
  [[nodiscard]] std::array<double, 3> sharesAt(double place, bool wraps = false) const;
  [[nodiscard]] Color colorAt(double place) const;
  // Puts the colours in the order of their places.
  void sort();
  bool operator==(const Palette&) const = default;
};

inline constexpr std::size_t kMostPaletteColors = 65536;

const std::vector<Palette>& builtInPalettes();
// Null if there is none of that name.
const Palette* findPalette(std::string_view name);

}  // namespace gb
