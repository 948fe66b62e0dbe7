// Where the window turns densities into colours: in compute shaders, or without them in fragment shaders.
#pragma once

#include <optional>

#include "develop/pass_device.h"
#include "opengl/objects.h"

namespace gb {

class WindowPasses : public PassDevice {
 public:
  // `place` is what take() gave.
  virtual void upload(float* place, std::span<const float> values) = 0;
  // The finish writes this texture from now on.
  virtual void drawInto(const GlTexture& picture) = 0;
  // The buffer behind it, if it has one that CUDA could write.
  [[nodiscard]] virtual std::optional<GLuint> bufferOf(const float* place) const = 0;
};

std::unique_ptr<WindowPasses> openWindowPasses();
// Needs only OpenGL 3.3 or WebGL 2.
std::unique_ptr<WindowPasses> openFragmentPasses();

}  // namespace gb
