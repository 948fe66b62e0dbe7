// Keeps the picture's brightness steady while the frames under it come and go.
#pragma once

#include "viewer/live/frame.h"

namespace gb {

// Grain darkens a frame: speckles raise its white, and the curve clips their light. A preview's large pixels
// brighten it. So the brightness of the last trusted frame, the anchor, is kept for as long as those could
// explain what a new frame shows. A frame that has matured is shown exactly as it is.
class AutoExposure {
 public:
  // What to multiply each channel's densities by, `seconds` after the last call.
  std::vector<float> lifts(const Frame& frame, const Scene& look, double seconds);
  // If so, another call would give other lifts.
  [[nodiscard]] bool isEasing() const { return isEasing_; }

 private:
  // The last frame that needed no correction.
  Frame anchor_;
  // For each channel, the logarithm of the brightness on show over the anchor's. As a ratio, it follows the
  // tone controls at once.
  std::vector<double> shown_;
  bool isEasing_ = false;
};

}  // namespace gb
