// The way that a track's value takes between its keys.
#pragma once

#include "scene/animation.h"

namespace gb {

class KeyCurve {
 public:
  KeyCurve(const Track& track, const Animation& animation);

  [[nodiscard]] Parts at(double time) const;

  // The keys on either side of a time. Where the track holds, both are the same.
  struct Stretch {
    const Key& from;
    const Key& to;
    // The time itself, moved into the first lap of a loop.
    double time;
  };
  [[nodiscard]] Stretch stretchAt(double time) const;

 private:
  [[nodiscard]] double heightOf(const Key& key, std::size_t part) const;
  [[nodiscard]] double slopeAt(const Key& key, std::size_t part) const;

  // When looping, those of one lap, and the one that closes it.
  std::vector<Key> keys_;
  bool loops_;
  bool isLogarithmic_;
};

}  // namespace gb
