// Finds the small Buddhas of z^d + c. One lies on each small copy of the Mandelbrot set.
#pragma once

#include "scene/scene.h"

namespace gb {

// The view that frames the nearest one that is smaller than the scene's view, upright. Short periods are
// preferred, as they have the most detail. Throws InputError for another formula, or if there is none.
View nearestSmallBuddha(const Scene& scene);

}  // namespace gb
