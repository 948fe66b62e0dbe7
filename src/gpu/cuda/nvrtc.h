// Compiles a formula's kernel with NVRTC. The library is loaded at run time, so the program works without it.
#pragma once

#include <string>

#include "kernels/gpu/kernel_choice.h"

namespace gb {

bool hasNvrtc();

// PTX with the entry `compiledKernel`. For any thread. Throws DeviceError, with the compiler's whole log.
std::string compileToPtx(const KernelChoice& kernel);

}  // namespace gb
