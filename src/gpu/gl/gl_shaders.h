// The shader for each kernel.
#pragma once

#include "kernels/gpu/kernel_choice.h"
#include "opengl/source.h"

namespace gb {

// The output is split over `slices` storage buffers of `sliceBytes`, a power of two.
ShaderSource shaderOf(const KernelChoice& kernel, int slices, std::size_t sliceBytes);

}  // namespace gb
