// The panel below the picture: the playhead, the tracks and the spins.
#pragma once

#include "viewer/panels/track_lane.h"
#include "viewer/workspace.h"

namespace gb {

class Timeline {
 public:
  // Takes up the current ImGui window.
  void draw(Workspace& workspace);

 private:
  void drawRows(Editor& editor, const TimeAxis& axis);
  void drawSelection(Editor& editor) const;

  // The rows are the tracks, and then the spins.
  std::size_t selected_ = 0;
  Animation seen_;
};

}  // namespace gb
