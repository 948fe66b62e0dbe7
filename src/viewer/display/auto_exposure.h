// Keeps the picture's brightness steady while the frames under it come and go.
#pragma once

#include "viewer/live/frame.h"

namespace gb {

// Noise darkens a frame: speckles raise its white, and the curve clips their light. A preview's large pixels
// brighten it. So the brightness of the last trusted frame, the anchor, is kept for as long as those could
// explain what a new frame shows. A frame that has matured is shown exactly as it is.
struct Exposure {
  // What to multiply each channel's densities by.
  std::vector<float> lifts;
  // If so, they are still on their way.
  bool isEasing = false;
  // The last frame that needed no correction.
  Frame anchor;
  // For each channel, the logarithm of the brightness on show over the anchor's. As a ratio, it follows the
  // tone controls at once.
  std::vector<double> shown;
};

// The exposure for that frame, `seconds` after the one before.
Exposure exposureAfter(Exposure before, const Frame& frame, const Scene& look, double seconds);

}  // namespace gb
