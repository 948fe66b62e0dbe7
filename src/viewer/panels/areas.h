// How the window is shared out. It is a function of its size and the user's wishes alone.
#pragma once

#include <imgui.h>

namespace gb {

struct Area {
  ImVec2 corner;
  ImVec2 size;

  [[nodiscard]] ImVec2 end() const { return {corner.x + size.x, corner.y + size.y}; }
  [[nodiscard]] bool isEmpty() const { return size.x <= 0 || size.y <= 0; }
};

struct Areas {
  Area panel;
  Area picture;
  Area timeline;
  Area status;
  // On a narrow screen the panel is below the picture.
  bool isUpright = false;
};

// In heights of the font. What is 0 is hidden, and with no panel there is only the picture.
struct WantedSizes {
  float panelWidth = 0;
  float timelineHeight = 0;
};

Areas shareOut(ImVec2 whole, float em, WantedSizes wanted);

}  // namespace gb
