// Chooses 256 colours for a picture. giflib's own quantiser keeps five bits, which would band a grey picture.
#pragma once

#include "develop/picture.h"

namespace gb {

// A picture with no more than 256 colours keeps them exactly.
class ColorTable {
 public:
  static constexpr int kSize = 256;

  explicit ColorTable(const Picture& picture);

  [[nodiscard]] const std::vector<Color>& colors() const { return colors_; }
  // For the picture that it was made from, row by row. Dithering spreads each error to the neighbours.
  [[nodiscard]] std::vector<std::uint8_t> indicesOf(const Picture& picture, bool dithers);

 private:
  std::uint8_t nearestTo(std::uint32_t code);

  std::vector<Color> colors_;
  // By 24-bit colour: the index plus one, or 0 if it is not yet known.
  PageArray<std::uint16_t> indices_;
};

}  // namespace gb
