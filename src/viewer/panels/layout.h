// Draws the whole window: the menus and panels, the picture, the timeline and the status line.
#pragma once

#include "viewer/panels/looks_panel.h"
#include "viewer/panels/timeline.h"

namespace gb {

class Layout {
 public:
  void draw(Workspace& workspace);

 private:
  LooksPanel looks_;
  Timeline timeline_;
};

// Each has a file of its own.
void drawMenuBar(Workspace& workspace);
void drawStatusLine(Workspace& workspace, const LiveStatus& status);

}  // namespace gb
