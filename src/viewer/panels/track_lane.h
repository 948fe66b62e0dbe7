// The rows of the timeline that run along its time axis.
#pragma once

#include <imgui.h>

#include "viewer/model/editor.h"

namespace gb {

// From seconds to places across the window.
struct TimeAxis {
  float left = 0;
  float right = 0;
  double duration = 1;
  double fps = 1;

  [[nodiscard]] float placeOf(double time) const {
    return left + (right - left) * static_cast<float>(time / duration);
  }
  // That of the nearest frame.
  [[nodiscard]] double timeAt(float place) const {
    return std::clamp(std::round(double{(place - left) / (right - left)} * duration * fps) / fps, 0.0,
                      duration);
  }
};

// These take a row at the cursor. Dragging along the ruler, or along a lane away from its keyframes, moves
// the playhead.
void drawRuler(Playhead& playhead, const TimeAxis& axis);

// A selected lane is taller, and shows the curve. Taking hold of a keyframe puts the playhead on it. Returns
// true when the lane is clicked.
bool drawTrackLane(Editor& editor, std::size_t track, const TimeAxis& axis, bool isSelected);
bool drawSpinLane(Playhead& playhead, const Spin& spin, const TimeAxis& axis, bool isSelected);

}  // namespace gb
