// Colours and palettes, as a scene holds them.
#pragma once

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

// "#rrggbb", "#rgb" or a common name, in any letter case.
Color parseColor(std::string_view text);
std::string formatColor(Color color);

// Evenly spaced colours. No colours means no palette. Only a built-in one has a name.
struct Palette {
  std::string name{};
  std::vector<Color> colors{};

  bool operator==(const Palette&) const = default;
};

inline constexpr std::size_t kMostPaletteColors = 65536;

const std::vector<Palette>& builtInPalettes();
// Null if there is none of that name.
const Palette* findPalette(std::string_view name);

}  // namespace gb
