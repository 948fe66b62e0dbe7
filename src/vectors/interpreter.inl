// Runs any formula's program on a bundle of vectors. Each opcode has code of its own, which fetches only what
// it needs, since a fetch is several loads here. kernels/orbit/interpreter.inl does the same for one number.

struct Slots {
  Real values[kSlotCount];
};

GB_FN Real inputOf(const Instruction& instruction, int which, const Slots& slots, Real last) {
  int slot = instruction.inputs[which];
  if (slot >= 0) return slots.values[slot];
  if (slot == kSlotLast) return last;
  return Real(instruction.constants[which]);
}

// That input and the next.
GB_FN Complex pairOf(const Instruction& instruction, int which, const Slots& slots, Complex last) {
  int slot = instruction.inputs[which];
  if (slot >= 0) return complexOf(slots.values[slot], slots.values[instruction.inputs[which + 1]]);
  if (slot == kSlotLast) return last;
  return complexOf(Real(instruction.constants[which]), Real(instruction.constants[which + 1]));
}

GB_FN void storeOutput(const Instruction& instruction, int which, Slots& slots, Real value) {
  if (instruction.outputs[which] >= 0) slots.values[instruction.outputs[which]] = value;
}

// `opcode` is the instruction's, as a compile-time constant.
GB_FN Real calculateFrom(int opcode, const Instruction& instruction, const Slots& slots, Real last) {
  Real a = inputOf(instruction, 0, slots, last);
  if (opcode > kOpDivide) return calculate(opcode, a, a, a);
  Real b = inputOf(instruction, 1, slots, last);
  if (opcode > kOpMultiplySubtract) return calculate(opcode, a, b, a);
  return calculate(opcode, a, b, inputOf(instruction, 2, slots, last));
}

GB_FN Complex productFrom(int opcode, const Instruction& instruction, const Slots& slots, Complex last) {
  Complex right = pairOf(instruction, 2, slots, last);
  if (opcode == kOpConjugateProduct) right = conjugate(right);
  Complex left = pairOf(instruction, 0, slots, last);
  if (instruction.inputs[4] == kSlotUnused) return multiply(left, right);
  return multiplyAdd(left, right, pairOf(instruction, 4, slots, last));
}

GB_LARGE_FN Complex callFrom(const Instruction& instruction, const Slots& slots, const Complex& z, int branch,
                             const Real& angleOfC) {
  if (instruction.opcode < kOpPower) return callFunction(instruction.opcode, z);
  return anyPower(z, pairOf(instruction, 2, slots, z), instruction.whole, branch, angleOfC);
}

GB_LARGE_FN void runInstructions(const Dynamics& dynamics, int first, int end, Slots& slots,
                                 const Real& angleOfC) {
  Complex last = realComplex(Real(0));
  for (int at = first; at < end; ++at) {
    const Instruction& instruction = dynamics.code[at];
    switch (instruction.opcode) {
      case kOpMultiplyAdd: last.re = calculateFrom(kOpMultiplyAdd, instruction, slots, last.re); break;
      case kOpSubtractProduct:
        last.re = calculateFrom(kOpSubtractProduct, instruction, slots, last.re);
        break;
      case kOpMultiplySubtract:
        last.re = calculateFrom(kOpMultiplySubtract, instruction, slots, last.re);
        break;
      case kOpMultiply: last.re = calculateFrom(kOpMultiply, instruction, slots, last.re); break;
      case kOpAdd: last.re = calculateFrom(kOpAdd, instruction, slots, last.re); break;
      case kOpSubtract: last.re = calculateFrom(kOpSubtract, instruction, slots, last.re); break;
      case kOpDivide: last.re = calculateFrom(kOpDivide, instruction, slots, last.re); break;
      case kOpAbs: last.re = calculateFrom(kOpAbs, instruction, slots, last.re); break;
      case kOpNegate: last.re = calculateFrom(kOpNegate, instruction, slots, last.re); break;
      case kOpCopy: last.re = calculateFrom(kOpCopy, instruction, slots, last.re); break;
      case kOpRealSqrt: last.re = calculateFrom(kOpRealSqrt, instruction, slots, last.re); break;
      case kOpComplexProduct:
        last = productFrom(kOpComplexProduct, instruction, slots, last);
        storeOutput(instruction, 1, slots, last.im);
        break;
      case kOpConjugateProduct:
        last = productFrom(kOpConjugateProduct, instruction, slots, last);
        storeOutput(instruction, 1, slots, last.im);
        break;
      default: {
        // Only these copies go to memory for the call. `last` stays in registers.
        Complex argument = pairOf(instruction, 0, slots, last);
        Complex value = callFrom(instruction, slots, argument, dynamics.branch, angleOfC);
        last = complexOf(value.re, value.im);
        storeOutput(instruction, 1, slots, last.im);
      }
    }
    storeOutput(instruction, 0, slots, last.re);
  }
}

GB_FN Complex runProgram(const Dynamics& dynamics, int first, int end, Complex z, const Complex& previous,
                         const Complex& c, const Real& angleOfC) {
  Slots slots;
  slots.values[kSlotZ] = z.re;
  slots.values[kSlotZ + 1] = z.im;
  slots.values[kSlotC] = c.re;
  slots.values[kSlotC + 1] = c.im;
  if (GB_SELDOM(dynamics.remembers != 0)) {
    slots.values[kSlotPrevious] = previous.re;
    slots.values[kSlotPrevious + 1] = previous.im;
  }
  runInstructions(dynamics, first, end - 1, slots, angleOfC);
  return complexOf(slots.values[dynamics.code[end - 1].inputs[0]],
                   slots.values[dynamics.code[end - 1].inputs[1]]);
}
