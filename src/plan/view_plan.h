// A view made ready for the tuned back ends.
#pragma once

#include "film/histogram.h"
#include "kernels/projection.h"

namespace gb {

class ViewPlan {
 public:
  // `symmetricOrbits`: the orbits of the sampled region are their own mirror image.
  ViewPlan(const Scene& scene, bool symmetricOrbits, bool mayFold);

  // Whether half of the region is sampled, and each point stands for two.
  [[nodiscard]] bool mirrors() const { return mirror_ != kMirrorNone; }
  [[nodiscard]] bool watchesDistance() const { return watchesDistance_; }
  [[nodiscard]] Fold fold() const { return fold_; }

  template <class Scalar>
  [[nodiscard]] Projection<Scalar> projection() const;

 private:
  ImageSize image_;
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
