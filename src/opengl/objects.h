// Owners of OpenGL objects. Each needs its context to be current for as long as it lives.
#pragma once

#include <glad/gl.h>

#include <utility>

namespace gb {

template <void (*kDelete)(GLuint)>
class GlObject {
 public:
  GlObject() = default;
  explicit GlObject(GLuint name) : name_(name) {}
  GlObject(GlObject&& other) noexcept : name_(std::exchange(other.name_, 0)) {}
  GlObject& operator=(GlObject&& other) noexcept {
    std::swap(name_, other.name_);
    return *this;
  }
  ~GlObject() {
    if (name_ != 0) kDelete(name_);
  }

  [[nodiscard]] GLuint name() const { return name_; }

 private:
  GLuint name_ = 0;
};

inline void deleteGlBuffer(GLuint name) { glDeleteBuffers(1, &name); }
inline void deleteGlTexture(GLuint name) { glDeleteTextures(1, &name); }
inline void deleteGlFramebuffer(GLuint name) { glDeleteFramebuffers(1, &name); }
inline void deleteGlVertexArray(GLuint name) { glDeleteVertexArrays(1, &name); }
inline void deleteGlShader(GLuint name) { glDeleteShader(name); }
inline void deleteGlProgram(GLuint name) { glDeleteProgram(name); }

using GlBufferObject = GlObject<deleteGlBuffer>;
using GlTexture = GlObject<deleteGlTexture>;
using GlFramebuffer = GlObject<deleteGlFramebuffer>;
using GlVertexArray = GlObject<deleteGlVertexArray>;
using GlShader = GlObject<deleteGlShader>;
using GlProgram = GlObject<deleteGlProgram>;

template <class Object>
Object generated(PFNGLGENBUFFERSPROC generate) {
  GLuint name = 0;
  generate(1, &name);
  return Object(name);
}

inline GlBufferObject makeGlBuffer() { return generated<GlBufferObject>(glGenBuffers); }
inline GlTexture makeGlTexture() { return generated<GlTexture>(glGenTextures); }
inline GlFramebuffer makeGlFramebuffer() { return generated<GlFramebuffer>(glGenFramebuffers); }
inline GlVertexArray makeGlVertexArray() { return generated<GlVertexArray>(glGenVertexArrays); }

// A 2D texture that is scaled smoothly. It is left bound.
inline GlTexture makePictureTexture() {
  GlTexture texture = makeGlTexture();
  glBindTexture(GL_TEXTURE_2D, texture.name());
  glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_MIN_FILTER, GL_LINEAR);
  glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_MAG_FILTER, GL_LINEAR);
  glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_WRAP_S, GL_CLAMP_TO_EDGE);
  glTexParameteri(GL_TEXTURE_2D, GL_TEXTURE_WRAP_T, GL_CLAMP_TO_EDGE);
  return texture;
}

}  // namespace gb
