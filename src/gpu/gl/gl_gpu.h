// Any GPU with OpenGL 4.3, through compute shaders.
#pragma once

#include "gpu/gpu.h"

namespace gb {

GpuSurvey surveyGl();
// From the GL_RENDERER text, which is all that OpenGL tells.
GpuTraits glTraitsOf(const std::string& renderer);

// `largestBuffer`, if not 0, lowers the driver's limit, so that tests can split a small film.
std::unique_ptr<Gpu> openGlGpu(unsigned index, std::size_t largestBuffer = 0);

}  // namespace gb
