// Gets pictures into OpenGL.
#pragma once

#include "develop/picture.h"
#include "opengl/objects.h"

namespace gb {

inline void fillTexture(const GlTexture& texture, const Picture& picture) {
  glBindTexture(GL_TEXTURE_2D, texture.name());
  glPixelStorei(GL_UNPACK_ALIGNMENT, 2);
  glTexImage2D(GL_TEXTURE_2D, 0, GL_RGBA8, static_cast<GLsizei>(picture.size().width),
               static_cast<GLsizei>(picture.size().height), 0, GL_RGB, GL_UNSIGNED_SHORT,
               picture.samples().data());
}

}  // namespace gb
