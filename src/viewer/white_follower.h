// Keeps the picture's brightness steady while the frames under it come and go.
#pragma once

#include "viewer/frame.h"

namespace gb {

// Grain raises a frame's own white, and a preview's large pixels lower it. So the white on show stays put
// while it is within a band around the frame's. The band closes as the frames mature, which leaves it exact.
class WhiteFollower {
 public:
  // Sets the automatic white levels of `look`, `seconds` after the last call.
  void apply(const Frame& frame, double seconds, Scene& look);
  // If so, another call would move them further.
  [[nodiscard]] bool isEasing() const { return isEasing_; }

 private:
  struct Held {
    // The logarithm of the white level.
    double level = 0;
    // How far that lay from the frame's own, when previews last began or ended.
    double offset = 0;
  };

  std::vector<std::optional<Held>> channels_;
  Scene last_;
  bool wasPreview_ = false;
  bool isEasing_ = false;
};

}  // namespace gb
