// The window. A build without it links viewer_absent.cpp.
#pragma once

#include "backend/choose.h"
#include "render/render.h"

namespace gb {

// Returns when the window is closed. Throws std::runtime_error if none can be opened.
void runViewer(const Scene& scene, const Limits& limits, const BackendRequest& backend, const Notify& log);

}  // namespace gb
