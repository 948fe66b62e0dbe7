#include "viewer/picture_texture.h"

#include <utility>

namespace gb {

void PictureTexture::resize(ImageSize size) {
  if (std::exchange(size_, size) == size) return;
  glBindTexture(GL_TEXTURE_2D, texture_.name());
  glTexImage2D(GL_TEXTURE_2D, 0, GL_RGBA8, static_cast<GLsizei>(size.width),
               static_cast<GLsizei>(size.height), 0, GL_RGBA, GL_UNSIGNED_BYTE, nullptr);
}

void PictureTexture::blit(glm::ivec2 least, glm::ivec2 greatest) const {
  glBindFramebuffer(GL_READ_FRAMEBUFFER, source_.name());
  glFramebufferTexture2D(GL_READ_FRAMEBUFFER, GL_COLOR_ATTACHMENT0, GL_TEXTURE_2D, texture_.name(), 0);
  const glm::ivec2 size(size_.width, size_.height);
  const bool isSameSize = greatest - least == size;
  glBlitFramebuffer(0, 0, size.x, size.y, least.x, greatest.y, greatest.x, least.y, GL_COLOR_BUFFER_BIT,
                    isSameSize ? GL_NEAREST : GL_LINEAR);
  glBindFramebuffer(GL_READ_FRAMEBUFFER, 0);
}

}  // namespace gb
