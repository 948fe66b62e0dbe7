// Turns any formula into the small program that kernels/program.inl runs.
#pragma once

#include <vector>

#include "formula/tree.h"
#include "kernels/dynamics.h"

namespace gb {

// The tree must be bound.
std::vector<Instruction<double>> compile(const Node& node);

}  // namespace gb
