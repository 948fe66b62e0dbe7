#include "viewer/display/reprojection.h"

#include <algorithm>
#include <cmath>

#include "viewer/display/easing.h"
#include "viewer/model/navigation.h"

namespace gb {

Reprojection::Reprojection(const Frame& frame, Scene look)
    : scene_(std::move(look)), secondsTraced_(frame.progress.seconds) {
  scene_.view = frame.scene.view;
  scene_.image = frame.scene.image;
}

bool Reprojection::isTrueOf(Scene wanted) const {
  // A wider view has other levels, and the kept picture would stand out by its edge.
  if (pixelSize(wanted) > 1.01 * pixelSize(scene_)) return false;
  placeLike(wanted, scene_);
  return wanted == scene_;
}

bool Reprojection::fade(const Frame& beneath, double seconds) {
  constexpr double kLongestStay = 8;
  constexpr double kUnnoticedFade = 0.15;
  // Once its pixels are larger than a preview's it fades, and it is gone at this many times their size.
  constexpr double kCoarsest = 3;
  const double coarseness = pixelSize(scene_) / pixelSize(beneath.scene);
  const double stay = std::min(secondsTraced_, kLongestStay) / std::max(1.0, coarseness);
  const double timeLeft = beneath.progress.seconds < stay ? 1 - beneath.progress.seconds / stay : 0;
  const double worth = beneath.isPreview() ? 1 - std::log(coarseness) / std::log(kCoarsest)
                                           : timeLeft * (1 - beneath.maturity);
  return ease(opacity_, std::clamp(worth, 0.0, 1.0), kUnnoticedFade, seconds);
}

}  // namespace gb
