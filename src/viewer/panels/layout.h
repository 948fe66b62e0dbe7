// Draws the whole window: the side panel, the picture, the timeline and the status line.
#pragma once

#include "viewer/panels/side_panel.h"
#include "viewer/timeline/timeline.h"

namespace gb {

class Layout {
 public:
  void draw(Workspace& workspace);

 private:
  SidePanel panel_;
  Timeline timeline_;
};

// All of one frame. If GREENBROT_CONTROL_MAP names a file, that then says where each control is.
void drawFrame(Workspace& workspace, Layout& layout);

void drawStatusLine(Workspace& workspace, const LiveStatus& status);
// These lie over the picture. Errors and warnings can be long, and must show even when the panels are hidden.
void drawNotice(Workspace& workspace, const Area& picture);
void drawWelcome(Workspace& workspace, SidePanel& panel, const Area& picture);

}  // namespace gb
