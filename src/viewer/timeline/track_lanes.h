// The tracks' lanes, where the mouse selects keyframes, moves them and sets their values.
#pragma once

#include "viewer/timeline/lanes.h"
#include "viewer/timeline/track_plot.h"

namespace gb {

class TrackLanes {
 public:
  // Before the lanes are drawn, since it changes the tracks.
  void followHand(const Lanes& lanes);
  // A selected lane is taller, and shows the curve.
  void draw(const Lanes& lanes, const Track& track, bool isSelected);

 private:
  // A keyframe's diamond. A colour or a complex value has one for each part.
  struct Handle {
    Keyframe keyframe;
    std::size_t part;
    ImVec2 place;
  };

  struct Drag {
    enum class Kind : std::uint8_t { kUndecided, kBox, kTime, kValue };

    Kind kind = Kind::kUndecided;
    ImVec2 start;
    // As they were then.
    std::vector<Track> tracks;
    KeyframeSelection selection;
    std::string target;
    std::optional<Handle> held;
    // Of the scale of values. 0 if the lane showed none.
    float height = 0;
  };

  [[nodiscard]] std::vector<Handle> handlesOf(const Lanes& lanes, const Track& track, bool isSelected) const;
  void press(const Lanes& lanes, const Track& track, const std::vector<Handle>& handles, bool isSelected);
  static void click(const Lanes& lanes, const Drag& drag);
  void move(const Lanes& lanes, const Drag& drag, const Handle& held) const;

  TrackPlot plot_;
  std::optional<Drag> drag_;
};

}  // namespace gb
