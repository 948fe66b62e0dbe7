// Sets of colours and finish that suit any scene. Applying one never needs the densities traced again.
#pragma once

#include <span>

#include "scene/scene.h"

namespace gb {

struct Look {
  const char* name;
  Blending blend;
  std::uint32_t background;
  double saturation;
  double glow;
  // For several channels, from the first to the last.
  std::array<std::uint32_t, 3> tints;
  // The palettes for a lone channel or escape times, and for a spectrum.
  const char* ramp;
  const char* hues;

  void applyTo(Scene& scene) const;
};

std::span<const Look> looks();

// Sets the blend, and a background on which it shows, unless the scene has one.
void useBlend(Scene& scene, Blending blend);

}  // namespace gb
