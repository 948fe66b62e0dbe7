// Moves the view as the hand asks. Places are in pixels from the picture's top left corner.
#pragma once

#include <glm/vec2.hpp>

#include "scene/scene.h"

namespace gb {

// Where a point of the plane is in the scene's picture.
glm::dvec2 placeOf(const Scene& scene, Complex point);

// The picture follows the hand.
void pan(Scene& scene, glm::dvec2 movement);

// The point at `place` stays there. A factor above 1 comes closer.
void zoom(Scene& scene, glm::dvec2 place, double factor);

}  // namespace gb
