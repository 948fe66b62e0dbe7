// A view made ready for the tuned back ends.
#pragma once

#include "film/histogram.h"
#include "kernels/orbit/projection.h"

namespace gb {

// A part of the view's plane.
struct Rectangle {
  Complex center;
  // Along its width, and of length 1.
  Complex direction;
  double halfWidth = 0;
  double halfHeight = 0;

  [[nodiscard]] double area() const { return 4 * halfWidth * halfHeight; }
  // Half the sides of the upright box around it.
  [[nodiscard]] Complex halfExtent() const;
  bool operator==(const Rectangle&) const = default;
};

// Of the map from z to the plotted point.
double determinantOfZ(const std::array<Complex, 4>& tilt);
// Whether the view shows hardly anything of some axis of z.
bool hidesAnAxisOfZ(const std::array<Complex, 4>& tilt);
// Whether it shows the other. The patches of c that light a close view are then long, curved slivers.
bool hasSlivers(const std::array<Complex, 4>& tilt);

// Whether so few orbits pass through the view that walkers do better than cells. A preview has little time
// for their ladder, and keeps its cells from the last.
bool isCloseView(const Scene& scene, bool isPreview = false);
// The side of a view that shows all orbits.
double wholeSpanOf(const Scene& scene);

class ViewPlan {
 public:
  // `symmetricOrbits`: the orbits of the sampled region are their own mirror image.
  ViewPlan(const Scene& scene, bool symmetricOrbits, bool mayFold);

  // Whether half of the region is sampled, and each point stands for two.
  [[nodiscard]] bool mirrors() const { return mirror_ != kMirrorNone; }
  [[nodiscard]] bool watchesDistance() const { return watchesDistance_; }
  [[nodiscard]] Fold fold() const { return fold_; }
  [[nodiscard]] const Rectangle& rectangle() const { return rectangle_; }
  [[nodiscard]] const std::array<Complex, 4>& tilt() const { return tilt_; }

  template <class Scalar>
  [[nodiscard]] Projection<Scalar> projection() const;

 private:
  ImageSize image_;
  Rectangle rectangle_;
  double pixel_;
  std::array<Complex, 4> tilt_;
  Complex center_;
  Complex toColumn_;
  Complex toRow_;
  Complex centerSpot_;
  int mirror_ = kMirrorNone;
  Fold fold_ = Fold::kNone;
  bool watchesDistance_;
};

// Whether a pixel is so few steps of a float wide that they would show as a grid.
bool pixelsNeedDouble(const Scene& scene);

}  // namespace gb
