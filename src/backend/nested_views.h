// Judges a single render of a close view, for which no plain sampler could give the truth: the middle of a
// wider view must show the same densities.
#pragma once

#include "backend/backend.h"

namespace gb {

// Both are shares, in the worst channel.
struct NestingError {
  double light = 0;
  // With the light made equal: the root mean square of the differences of 4x3 blocks, over the mean block.
  double patches = 0;
};

// Against a view four times as wide, from another seed. The width must be a multiple of 16, and the height
// of 24.
NestingError nestingErrorOf(Backend& backend, const Scene& scene);

}  // namespace gb
