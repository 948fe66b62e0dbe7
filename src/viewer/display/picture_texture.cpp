#include "viewer/display/picture_texture.h"

#include <utility>

#include "opengl/compute.h"

namespace gb {
namespace {

void attach(GLenum target, const GlFramebuffer& framebuffer, const GlTexture& texture) {
  glBindFramebuffer(target, framebuffer.name());
  glFramebufferTexture2D(target, GL_COLOR_ATTACHMENT0, GL_TEXTURE_2D, texture.name(), 0);
}

}  // namespace

const GlTexture& PictureTexture::begin(ImageSize size) {
  const glm::ivec2 wanted(size.width, size.height);
  if (std::exchange(size_, wanted) == wanted) return written_;
  glBindTexture(GL_TEXTURE_2D, written_.name());
  glTexImage2D(GL_TEXTURE_2D, 0, GL_RGBA8, size_.x, size_.y, 0, GL_RGBA, GL_UNSIGNED_BYTE, nullptr);
  // An unsized format lets the driver take the order that is named.
  glBindTexture(GL_TEXTURE_2D, shown_.name());
  glTexImage2D(GL_TEXTURE_2D, 0, GL_RGBA, size_.x, size_.y, 0, isEmbeddedGl() ? GL_RGBA : GL_BGRA,
               GL_UNSIGNED_BYTE, nullptr);
  return written_;
}

void PictureTexture::finish() {
  attach(GL_READ_FRAMEBUFFER, writtenFrame_, written_);
  attach(GL_DRAW_FRAMEBUFFER, shownFrame_, shown_);
  glBlitFramebuffer(0, 0, size_.x, size_.y, 0, 0, size_.x, size_.y, GL_COLOR_BUFFER_BIT, GL_NEAREST);
  glBindFramebuffer(GL_FRAMEBUFFER, 0);
}

void PictureTexture::blit(glm::ivec2 bottomLeft) const {
  const glm::ivec2 topRight = bottomLeft + size_;
  glBindFramebuffer(GL_READ_FRAMEBUFFER, shownFrame_.name());
  glBlitFramebuffer(0, 0, size_.x, size_.y, bottomLeft.x, topRight.y, topRight.x, bottomLeft.y,
                    GL_COLOR_BUFFER_BIT, GL_NEAREST);
  glBindFramebuffer(GL_READ_FRAMEBUFFER, 0);
}

}  // namespace gb
