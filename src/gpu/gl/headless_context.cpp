#include "gpu/gl/headless_context.h"

#include <fmt/format.h>

#include "base/error.h"
#include "opengl/objects.h"

namespace gb {

void HeadlessContext::check(const char* doing) const {
  isLost_ = isLost_ || (GLAD_GL_ARB_robustness != 0 && glGetGraphicsResetStatusARB() != GL_NO_ERROR);
  if (isLost_) throw DeviceError(fmt::format("the GPU was reset while {}", doing));
  const GLenum error = glGetError();
  if (error == GL_OUT_OF_MEMORY)
    throw DeviceError("the GPU is out of memory; try a smaller picture, or --backend cpu");
  if (error != GL_NO_ERROR)
    throw DeviceError(fmt::format("OpenGL failed while {}: error {:#x}", doing, error));
}

}  // namespace gb
