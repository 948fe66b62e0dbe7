// The last full picture. While only the view moves it is still true, and better than a preview, so it lies
// over the new frames until they are about as good.
#pragma once

#include "viewer/live/frame.h"

namespace gb {

class Reprojection {
 public:
  // `look` is the whole scene that `frame` was coloured by.
  Reprojection(const Frame& frame, Scene look);

  // If so, the two scenes differ at most in where they are seen from, and would show no seam.
  [[nodiscard]] bool isTrueOf(Scene wanted) const;
  [[nodiscard]] bool isFinerThan(const Frame& frame) const;
  // Fades towards what suits the frame beneath it. Returns whether it got there.
  bool fade(const Frame& beneath, double seconds);
  [[nodiscard]] double opacity() const { return opacity_; }
  [[nodiscard]] const Scene& scene() const { return scene_; }

 private:
  [[nodiscard]] bool covers(const Scene& wanted) const;

  Scene scene_;
  double secondsTraced_;
  double white_;
  double opacity_ = 1;
};

}  // namespace gb
