// The panel below the picture: the playhead, the sound, and a lane for each track, spin and pulse.
#pragma once

#include "viewer/model/beat_editing.h"
#include "viewer/timeline/track_lanes.h"
#include "viewer/workspace.h"

namespace gb {

struct TimelineRow {
  enum class Kind : std::uint8_t { kSound, kTrack, kSpin, kPulse };

  Kind kind = Kind::kTrack;
  std::size_t index = 0;

  bool operator==(const TimelineRow&) const = default;
};

// The buttons below the lanes, which are those of the selected row.
class RowDetails {
 public:
  void draw(Workspace& workspace, TimelineRow row);

 private:
  void drawKeyframes(Workspace& workspace, const std::string& target);
  void drawRepetition(KeyframeEditing& keyframes);
  void drawSound(Workspace& workspace);

  KeyframeEditing::Repetition repetition_;
  TempoTapper tapper_;
};

class Timeline {
 public:
  // Takes up the current ImGui window.
  void draw(Workspace& workspace);

 private:
  void followAnimation(const Editor& editor);
  void followWheel(double duration);
  void drawRow(Workspace& workspace, TimelineRow row, const std::string& name);
  void drawRows(Workspace& workspace);
  void drawScrollBar(double duration);

  TimeAxis axis_;
  TrackLanes tracks_;
  RowDetails details_;
  TimelineRow selected_;
  // The row has just been selected by an edit elsewhere, and must come into view.
  bool scrollsToSelected_ = false;
  float detailsHeight_ = 0;
  Animation seen_;
  double seenTime_ = 0;
};

// The buttons above the ruler.
void drawTransport(Workspace& workspace);

}  // namespace gb
