// Turns any formula into the small program that kernels/orbit/program.inl runs.
#pragma once

#include <vector>

#include "formula/tree.h"
#include "kernels/orbit/dynamics.h"

namespace gb {

// The tree must be bound. Only the constants, and the argument of kOpCoefficientPower, depend on the values
// of its coefficients.
std::vector<Instruction<double>> compile(const Node& node);

template <class Scalar>
bool hasConstant(const Instruction<Scalar>& instruction) {
  return instruction.opcode == kOpCoefficientPower ||
         (instruction.opcode < kOpStore && instruction.argument == kSlotConstant);
}

}  // namespace gb
