// The part of the window that shows the picture: drag to pan, wheel to zoom.
#pragma once

#include <imgui.h>

#include "viewer/display.h"

namespace gb {

// Fills the current ImGui window, and makes the scene's image that size. Until a frame of the new view arrives,
// the last one is shown moved and scaled.
void drawCanvas(Scene& scene, const Display& display);

}  // namespace gb
