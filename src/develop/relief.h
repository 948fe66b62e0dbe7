// Relief and outline for escape times. Both come from how the smooth value changes between pixels, so they
// need no derivative of the formula, and work at any depth.
//
// The smooth value falls by 1 where the distance from the set doubles. So its slope points at the set, and
// tells how far that is.
#pragma once

#include "film/escape_map.h"
#include "kernels/picture/tone.h"

namespace gb {

class Relief {
 public:
  explicit Relief(const EscapeTime& settings);

  // Of a pixel that escapes.
  [[nodiscard]] Rgb applyTo(Rgb color, const EscapeMap& map, std::size_t pixel) const;

 private:
  // `slope` is to the right and up, for a shorter side of the picture.
  [[nodiscard]] Rgb lit(Rgb color, float right, float up) const;

  float strength_;
  // Towards the light.
  float lightRight_;
  float lightUp_;
  float outline_;
  Rgb inside_;
};

}  // namespace gb
