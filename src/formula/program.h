// Compiles any formula to a small program of real operations. The interpreters run it, and a
// GPU's own kernel is written from it.
#pragma once

#include <vector>

#include "formula/tree.h"
#include "kernels/orbit/dynamics.h"

namespace gb {

// The tree must be bound. If the program `isSteady`, only its constants, and the `whole` of a
// kOpVaryingPower, depend on the values of the coefficients. Otherwise it gains from those that are real or
// whole.
std::vector<Instruction<double>> compile(const Node& node, bool isSteady);

}  // namespace gb
