// The timeline's rows along the time axis, other than the tracks'. Each takes a row at the cursor.
#pragma once

#include <imgui.h>

#include "viewer/model/keyframe_editing.h"
#include "viewer/sound/music.h"
#include "viewer/widgets/time_axis.h"

namespace gb {

class Lanes {
 public:
  Lanes(Editor& own, KeyframeEditing& editing, const TimeAxis& shown)
      : editor(own), keyframes(editing), axis(shown) {}

  // Dragging along any of these moves the playhead.
  void drawRuler() const;
  void drawSound(const Music& music, bool isSelected) const;
  void drawSpin(const Spin& spin, bool isSelected) const;
  void drawPulse(const Pulse& pulse, bool isSelected) const;

  // The pieces of a lane. It is the last item from begin() on, and its height is in heights of the font.
  void begin(float height, bool isSelected) const;
  void drawPlayhead() const;
  // At the top and the bottom, just left of the lane.
  static void drawScale(const std::string& greatest, const std::string& least);
  // The frame or the beat that the hand means at that time.
  [[nodiscard]] double snapped(double time) const;

  Editor& editor;
  KeyframeEditing& keyframes;
  const TimeAxis& axis;

 private:
  void beginScrubbing(float height, bool isSelected) const;
  // `heightOf` gives a share of the lane's height for a stretch of time.
  void drawColumns(const std::function<double(double, double)>& heightOf, float anchor, ImU32 color) const;
  void drawBeats(const Beats& beats) const;
};

}  // namespace gb
