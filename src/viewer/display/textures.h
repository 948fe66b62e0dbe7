// Gets pictures into OpenGL.
#pragma once

#include "develop/picture.h"
#include "opengl/objects.h"

namespace gb {

// Red, green, blue and alpha, a byte each.
inline void fillTexture(const GlTexture& texture, ImageSize size, const std::uint8_t* levels) {
  glBindTexture(GL_TEXTURE_2D, texture.name());
  glTexImage2D(GL_TEXTURE_2D, 0, GL_RGBA8, static_cast<GLsizei>(size.width),
               static_cast<GLsizei>(size.height), 0, GL_RGBA, GL_UNSIGNED_BYTE, levels);
}

inline void fillTexture(const GlTexture& texture, const Picture& picture) {
  std::vector<std::uint8_t> levels(4 * picture.size().pixels(), 255);
  const auto& samples = picture.samples();
  for (std::size_t pixel = 0; pixel < picture.size().pixels(); ++pixel) {
    for (std::size_t part = 0; part < 3; ++part)
      levels[4 * pixel + part] = toEightBits(samples[3 * pixel + part]);
  }
  fillTexture(texture, picture.size(), levels.data());
}

}  // namespace gb
