// Draws pictures that were traced for other views, each moved and scaled to its place in this one.
#pragma once

#include <span>

#include "viewer/display/picture_texture.h"

namespace gb {

struct PictureLayer {
  const PictureTexture* picture;
  // Says where in the plane it lies.
  const Scene* scene;
  double opacity;
};

class LayerPainter {
 public:
  LayerPainter();

  // Bottom layer first, on black. `shown` has their room's size, and `bottomLeft` is in the framebuffer.
  void draw(std::span<const PictureLayer> layers, const Scene& shown, glm::ivec2 bottomLeft) const;

 private:
  void drawQuad(const PictureLayer& layer, const Scene& shown) const;

  GlProgram program_;
  GlVertexArray noVertices_ = makeGlVertexArray();
};

}  // namespace gb
