// The window. A build without it links viewer_absent.cpp. Both functions throw if no window can be opened.
#pragma once

#include "backend/choose.h"
#include "session/session.h"

namespace gb {

// Returns when the window is closed. `source` is the preset's name or the file that the scene came from.
void runViewer(const Scene& scene, const std::string& source, const Limits& limits,
               const BackendRequest& backend, const Notify& log);

struct DragTimes {
  double framesPerSecond = 0;
  // Seconds from a move of the mouse until a picture of it, or of a later one, is on screen.
  double medianDelay = 0;
  // The 95th percentile.
  double slowDelay = 0;
};

// Drags the slider of the scene's first coefficient to and fro in the real window.
DragTimes timeViewerDrag(const Scene& scene, const BackendRequest& backend, double seconds);

}  // namespace gb
