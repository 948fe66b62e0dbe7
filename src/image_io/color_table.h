// Chooses 256 colours for a picture. giflib's own quantiser keeps five bits, which would band a grey picture.
#pragma once

#include "film/picture.h"

namespace gb {

// A picture with no more than 256 colours keeps them exactly.
class ColorTable {
 public:
  static constexpr int kSize = 256;

  explicit ColorTable(const Picture& picture);

  [[nodiscard]] const std::vector<Color>& colors() const { return colors_; }
  // For one of the picture's pixels.
  [[nodiscard]] std::uint8_t indexOf(std::span<const std::uint16_t> rgb) const;

 private:
  std::vector<Color> colors_;
  // By 24-bit colour.
  PageArray<std::uint8_t> indices_;
};

}  // namespace gb
