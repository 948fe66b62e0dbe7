#include "viewer/display/reprojection.h"

#include <algorithm>
#include <cmath>

#include "develop/escape_colors.h"
#include "develop/tone.h"
#include "viewer/display/easing.h"
#include "viewer/model/navigation.h"

namespace gb {
namespace {

// Of the first channel, for a unit of area. 0 if it has none.
double whiteOf(const Frame& frame, const Scene& look) {
  if (frame.levels.empty()) return 0;
  return whiteDensity(frame.withLook(look), 0, frame.levels.front()) /
         std::pow(countedPixelSize(frame.scene), 2);
}

}  // namespace

Reprojection::Reprojection(const Frame& frame, Scene look)
    : scene_(std::move(look)), secondsTraced_(frame.progress.seconds), white_(whiteOf(frame, scene_)) {
  scene_.view = frame.scene.view;
  scene_.image = frame.scene.image;
}

bool Reprojection::isTrueOf(Scene wanted) const {
  // A wider view has other levels, and the kept picture would stand out by its edge.
  const bool hasLevels = wanted.mode != Mode::kEscapeTime || dependsOnTheView(wanted);
  if (hasLevels && pixelRatio(wanted, scene_) > 1.01) return false;
  if (wanted.mode == Mode::kEscapeTime && hasLevels && !covers(wanted)) return false;
  placeLike(wanted, scene_);
  return wanted == scene_;
}

bool Reprojection::covers(const Scene& wanted) const {
  return std::ranges::all_of(
      std::array<glm::dvec2, 4>{{{0, 0}, {1, 0}, {0, 1}, {1, 1}}}, [&](glm::dvec2 corner) {
        const glm::dvec2 share =
            placeOf(scene_, wanted, corner * sizeOf(wanted.image)) / sizeOf(scene_.image);
        return std::max(std::abs(share.x - 0.5), std::abs(share.y - 0.5)) < 0.501;
      });
}

bool Reprojection::isFinerThan(const Frame& frame) const { return pixelRatio(scene_, frame.scene) < 1; }

bool Reprojection::fade(const Frame& beneath, double seconds) {
  constexpr double kLongestStay = 8;
  constexpr double kUnnoticedFade = 0.15;
  // Once its pixels are larger than a preview's it fades, and it is gone at this many times their size.
  constexpr double kCoarsest = 3;
  if (beneath.picture)
    return ease(opacity_, beneath.isPreview() && isFinerThan(beneath) ? 1 : 0, kUnnoticedFade, seconds);
  // Once the white level has moved on, it would hide how bright the picture now is.
  constexpr double kMostChange = 1.5;
  if (const double white = whiteOf(beneath, scene_);
      beneath.isFiltered && std::max(white, white_) > kMostChange * std::min(white, white_)) {
    opacity_ = 0;
    return true;
  }
  const double coarseness = pixelRatio(scene_, beneath.scene);
  const double stay = std::min(secondsTraced_, kLongestStay) / std::max(1.0, coarseness);
  const double timeLeft = beneath.progress.seconds < stay ? 1 - beneath.progress.seconds / stay : 0;
  const double worth = beneath.isPreview() ? 1 - std::log(coarseness) / std::log(kCoarsest)
                                           : timeLeft * (1 - beneath.maturity);
  return ease(opacity_, std::clamp(worth, 0.0, 1.0), kUnnoticedFade, seconds);
}

}  // namespace gb
