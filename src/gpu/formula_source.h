// Writes a formula's programs out as source, in the subset that CUDA and GLSL share.
#pragma once

#include <span>
#include <string>

#include "plan/orbit_plan.h"

namespace gb {

// What takes the place of kernels/orbit/formula.inl. It is made of fixed words and of numbers of
// instructions: nothing that the user typed, and no coefficient's value. Empty if compiling it would take too
// long.
std::string formulaSource(std::span<const Instruction<double>> step,
                          std::span<const Instruction<double>> start, Branch branch, bool remembers);

}  // namespace gb
