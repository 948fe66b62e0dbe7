// The panel beside the picture. Its menus, main buttons and tabs stay in sight while the rest scrolls.
#pragma once

#include "viewer/panels/looks_panel.h"
#include "viewer/workspace.h"

namespace gb {

class SidePanel {
 public:
  enum class Tab : std::uint8_t { kShape, kColour, kCamera, kRender };

  // Takes up the current ImGui window.
  void draw(Workspace& workspace, const LiveStatus& status);

  Tab tab = Tab::kShape;

 private:
  void drawTabs();
  void drawTab(Workspace& workspace, const LiveStatus& status);

  LooksPanel looks_;
};

void drawMenuBar(Workspace& workspace);

}  // namespace gb
