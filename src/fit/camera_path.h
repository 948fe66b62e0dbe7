// Frames a subject that moves.
#pragma once

#include "fit/bounds.h"
#include "scene/scene.h"

namespace gb {

struct Shot {
  double time = 0;
  Scene still;
  // In the plane as the picture turns it. Empty if there is nothing to see then.
  Bounds subject{};
};

// Evenly spread over the animation. A still has one.
std::vector<Shot> shotsOf(const Scene& scene);

// Sets the centre and the span, as tracks if there are several shots. Some shot must have a subject.
void frameShots(Scene& scene, std::span<const Shot> shots);

}  // namespace gb
