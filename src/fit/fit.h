// From any formula to a framed picture.
#pragma once

#include "scene/scene.h"

namespace gb {

// Sets the view and, where the formula needs it, the start, radius, `converge`, region, skip and least
// iterations. The scene must be valid. Throws InputError, with the reason, if there is nothing to draw.
Scene fitted(Scene scene, unsigned threads);

}  // namespace gb
