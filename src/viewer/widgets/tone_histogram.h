// Shows how bright the pixels are, with black and white points to drag.
#pragma once

#include "viewer/live/frame.h"

namespace gb {

void drawToneHistogram(Scene& scene, const Frame& frame);

}  // namespace gb
