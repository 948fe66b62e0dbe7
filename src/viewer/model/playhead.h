// Where in its animation the window is.
#pragma once

#include <algorithm>
#include <cmath>

#include "scene/animation.h"

namespace gb {

class Playhead {
 public:
  // Always that of a frame or of a keyframe.
  [[nodiscard]] double time() const { return time_; }
  // While playing, it runs on between the frames.
  [[nodiscard]] double clock() const { return clock_; }
  // Before the last advance().
  [[nodiscard]] double timeBefore() const { return before_; }

  void jumpTo(double time) { clock_ = time_ = before_ = time; }

  // Playing goes round and round.
  void advance(double seconds, const Animation& animation) {
    if (time_ > animation.duration) jumpTo(animation.duration);
    before_ = time_;
    if (!plays) return;
    clock_ = std::fmod(clock_ + seconds, animation.duration);
    time_ = std::floor(clock_ * animation.fps) / animation.fps;
    before_ = time_ < before_ ? 0 : before_;
  }

  bool plays = false;
  // Whether a change to a value that has no track gives it one.
  bool recordsMoves = false;

 private:
  double clock_ = 0;
  double time_ = 0;
  double before_ = 0;
};

}  // namespace gb
