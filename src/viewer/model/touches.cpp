#include "viewer/model/touches.h"

#include <algorithm>
#include <cmath>
#include <glm/geometric.hpp>
#include <utility>

#include "viewer/model/navigation.h"

namespace gb {

glm::vec2 Touches::middle() const { return (fingers_.begin()->second + fingers_.rbegin()->second) / 2.0F; }

float Touches::spread() const {
  return std::max(1.0F, glm::distance(fingers_.begin()->second, fingers_.rbegin()->second));
}

std::vector<PointerStep> Touches::land(int finger, glm::vec2 place) {
  using enum PointerStep::Kind;
  if (fingers_.size() == 2) return {};
  fingers_[finger] = place;
  phase_ = fingers_.size() == 1 ? Phase::kUndecided : Phase::kPinching;
  if (phase_ == Phase::kUndecided) return {{kMove, place}};
  return {{kRelease}, {kMove, middle()}, {kPress}};
}

std::vector<PointerStep> Touches::move(int finger, glm::vec2 place, bool mayScroll) {
  using enum PointerStep::Kind;
  // A tap always slips a little.
  constexpr float kSlip = 7;
  if (!fingers_.contains(finger) || phase_ == Phase::kOver) return {};
  const glm::vec2 moved = place - fingers_[finger];
  if (phase_ == Phase::kUndecided && glm::length(moved) < kSlip) return {};
  const float before = spread();
  fingers_[finger] = place;
  if (phase_ == Phase::kPinching)
    return {{kMove, middle()},
            {kWheel, {0, std::log(spread() / before) / static_cast<float>(std::log(kZoomPerNotch))}}};
  if (phase_ == Phase::kDragging) return {{kMove, place}};
  if (phase_ == Phase::kUndecided)
    phase_ = mayScroll && std::abs(moved.y) > std::abs(moved.x) ? Phase::kScrolling : Phase::kDragging;
  if (phase_ == Phase::kScrolling) return {{kScroll, {0, -moved.y}}};
  return {{kPress}, {kMove, place}};
}

std::vector<PointerStep> Touches::lift(int finger) {
  using enum PointerStep::Kind;
  if (fingers_.erase(finger) == 0) return {};
  if (std::exchange(phase_, Phase::kOver) == Phase::kUndecided) return {{kPress}, {kRelease}, {kLeave}};
  return {{kRelease}, {kLeave}};
}

}  // namespace gb
