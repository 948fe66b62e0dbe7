// What the tracing thread hands to the window. It does not change afterwards.
#pragma once

#include "backend/device_frame.h"
#include "film/grid.h"
#include "film/picture.h"

namespace gb {

struct Frame {
  // As traced: a preview is smaller than the window.
  Scene scene;
  // The densities, on a CUDA card or here, and their levels; or, for escape times, a finished picture.
  std::shared_ptr<const DeviceFrame> onDevice{};
  std::optional<Grid> densities{};
  std::vector<Levels> levels{};
  std::optional<Picture> picture{};
};

}  // namespace gb
