// A picture in a texture of its own size.
#pragma once

#include <glm/vec2.hpp>

#include "opengl/objects.h"
#include "scene/scene.h"

namespace gb {

class PictureTexture {
 public:
  // A change of size loses the picture.
  void resize(ImageSize size);
  // Copies the picture into the window. The corners are in its pixels, from the bottom left.
  void blit(glm::ivec2 least, glm::ivec2 greatest) const;
  [[nodiscard]] const GlTexture& texture() const { return texture_; }

 private:
  ImageSize size_{0, 0};
  GlTexture texture_ = makePictureTexture();
  GlFramebuffer source_ = makeGlFramebuffer();
};

}  // namespace gb
