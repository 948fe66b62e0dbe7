// In a browser: the page's events, from its own thread to ImGui. web/input.js sends them.
#pragma once

#include <imgui.h>

#include <string>
#include <vector>

namespace gb {

// What the events of one frame hold besides ImGui's input.
struct PageNews {
  // As Window::takeKeys() names them, and the browser's number for the last.
  std::vector<std::string> keys;
  int lastKey = 0;
  // Files and links.
  std::vector<std::string> opened;
};

struct PageState {
  // In the page's units, of which each has `density` pixels.
  ImVec2 size{1, 1};
  float density = 1;
  std::string clipboard;
  bool isFullScreen = false;
};

// Passes on as many as one frame can tell apart. Before ImGui's new frame.
PageNews takePageEvents(PageState& state);
bool hasPageEvents();

// Whether the browser's next frame needs drawing.
bool takeWishForFrame();

}  // namespace gb
