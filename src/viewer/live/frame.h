// What the tracing thread hands to the window. It does not change afterwards.
#pragma once

#include "develop/device_frame.h"
#include "film/grid.h"
#include "session/session.h"

namespace gb {

struct Frame {
  // As traced: a preview is smaller than the window.
  Scene scene;
  // What the window asked for. Previews of densities lack it.
  Scene asked{};
  // Of the window, for each of its own.
  double pixelsInEach = 1;
  // 0 for a preview, and rising to 1 as the full picture loses its noise.
  double maturity = 1;
  bool isFiltered = false;
  Progress progress{};
  // The pictured densities, on a CUDA card or the host, and their levels. Escape times come as a picture.
  std::shared_ptr<const DeviceFrame> onDevice{};
  std::optional<Grid> densities{};
  std::vector<Levels> levels{};
  std::optional<Picture> picture{};
  // For escape times: n and m of the pixels of its sketchOf().
  std::optional<Grid> sketchedTimes{};
  // Of the densities without their speckles, if those may have set `levels`.
  std::vector<Levels> steadyLevels{};
  // For the filter of the next preview.
  std::shared_ptr<const FilterPast> past{};

  [[nodiscard]] bool isPreview() const { return maturity == 0; }

  [[nodiscard]] Frame withoutPixels() const {
    return {.scene = scene,
            .pixelsInEach = pixelsInEach,
            .maturity = maturity,
            .isFiltered = isFiltered,
            .progress = progress,
            .levels = levels,
            .steadyLevels = steadyLevels};
  }

  // The scene to colour this frame by: `look`, if it has the frame's channels.
  [[nodiscard]] Scene withLook(const Scene& look) const {
    Scene fitted =
        look.mode == scene.mode && picturedLayersOf(look) == picturedLayersOf(scene) ? look : scene;
    fitted.image = scene.image;
    fitted.print = scene.print;
    fitted.view = scene.view;
    fitted.tone.counts /= pixelsInEach;
    return fitted;
  }
};

}  // namespace gb
