// Draws pictures that were traced for other views, each moved and scaled to its place in this one.
#pragma once

#include <span>

#include "viewer/picture_texture.h"

namespace gb {

struct PictureLayer {
  const PictureTexture* picture;
  // Says where in the plane it lies.
  const Scene* scene;
  double opacity;
};

// From the bottom up, on black. `shown` has the size of their room in framebuffer pixels, of which there are
// `density` to one of ImGui's units. `origin` is the room's top left corner, in those units.
void drawLayers(std::span<const PictureLayer> layers, const Scene& shown, glm::dvec2 origin,
                glm::dvec2 density);

}  // namespace gb
