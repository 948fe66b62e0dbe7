// A picture in a texture of its own size.
#pragma once

#include <glm/vec2.hpp>

#include "opengl/objects.h"
#include "scene/scene.h"

namespace gb {

// Two textures, since a compute shader writes RGBA, and Mesa's llvmpipe draws BGRA at least twice as fast.
class PictureTexture {
 public:
  // The texture to write a picture of this size into. Call finish() afterwards.
  const GlTexture& begin(ImageSize size);
  void finish();

  [[nodiscard]] const GlTexture& texture() const { return shown_; }
  // Copies the picture into the window. The corner is in its pixels, from the bottom left.
  void blit(glm::ivec2 bottomLeft) const;
  [[nodiscard]] glm::ivec2 size() const { return size_; }

 private:
  glm::ivec2 size_{0};
  GlTexture written_ = makePictureTexture();
  GlTexture shown_ = makePictureTexture();
  GlFramebuffer writtenFrame_ = makeGlFramebuffer();
  GlFramebuffer shownFrame_ = makeGlFramebuffer();
};

}  // namespace gb
