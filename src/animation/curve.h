// The way that a track's value takes between its keyframes.
#pragma once

#include "scene/animation.h"

namespace gb {

class TrackCurve {
 public:
  TrackCurve(const Track& track, const Animation& animation);

  [[nodiscard]] Parts at(double time) const;

  // The keyframes on either side of a time. Where the track holds, both are the same.
  struct Stretch {
    const Keyframe& from;
    const Keyframe& to;
    // The time itself, moved into the first lap of a loop.
    double time;
  };
  [[nodiscard]] Stretch stretchAt(double time) const;

 private:
  [[nodiscard]] double heightOf(const Keyframe& keyframe, std::size_t part) const;
  [[nodiscard]] double riseOf(std::size_t stretch, std::size_t part, const Decimal& unit) const;
  [[nodiscard]] double slopeAt(std::size_t index, std::size_t part, const Decimal& unit) const;

  // When looping, those of one lap, and the one that closes it.
  std::vector<Keyframe> keys_;
  bool loops_;
  bool isLogarithmic_;
  bool keepsDigits_;
};

}  // namespace gb
