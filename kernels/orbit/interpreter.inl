// Runs any formula's program on one number at a time. It reads and writes the slots in as few places as it
// can, since a shader compiler turns each into a long chain of tests.

// It is one function, since GLSL would copy the slots into any other that read them.
// NOLINTNEXTLINE(readability-function-cognitive-complexity)
GB_LARGE_FN Complex runProgram(GB_IN(Dynamics) dynamics, int first, int end, GB_IN(Complex) z,
                               GB_IN(Complex) previous, GB_IN(Complex) c, GB_IN(Real) angleOfC) {
  Real slots[kSlotCount];
  slots[kSlotZ] = z.re;
  slots[kSlotZ + 1] = z.im;
  slots[kSlotC] = c.re;
  slots[kSlotC + 1] = c.im;
  slots[kSlotPrevious] = previous.re;
  slots[kSlotPrevious + 1] = previous.im;
  Complex last = z;
  for (int at = first; at < end; ++at) {
    int opcode = GB_AT(dynamics, code, at).opcode;
    Complex one = last;
    Complex two = last;
    Complex three = last;
    int pairs = 0;
    GB_NO_UNROLL for (; pairs < kMostInputs / 2 && GB_AT(dynamics, code, at).inputs[2 * pairs] != kSlotUnused;
                      ++pairs) {
      int left = GB_AT(dynamics, code, at).inputs[2 * pairs];
      int right = GB_AT(dynamics, code, at).inputs[2 * pairs + 1];
      Complex pair = complexOf(last.re, opcode < kOpComplexProduct ? last.re : last.im);
      if (left >= 0) pair.re = slots[left];
      if (right >= 0) pair.im = slots[right];
      if (left == kSlotConstant) pair.re = GB_AT(dynamics, code, at).constants[2 * pairs];
      if (right == kSlotConstant) pair.im = GB_AT(dynamics, code, at).constants[2 * pairs + 1];
      if (pairs == 0) one = pair;
      if (pairs == 1) two = pair;
      three = pair;
    }
    if (opcode == kOpResult) return one;
    if (opcode < kOpComplexProduct) {
      last.re = calculate(opcode, one.re, one.im, two.re);
    } else if (opcode < kOpRealExp) {
      if (opcode == kOpConjugateProduct) two = conjugate(two);
      last = pairs < 3 ? multiply(one, two) : multiplyAdd(one, two, three);
    } else if (opcode < kOpPower) {
      last = callFunction(opcode, complexOf(one.re, one.im));
    } else {
      last = anyPower(complexOf(one.re, one.im), complexOf(two.re, two.im), GB_AT(dynamics, code, at).whole,
                      dynamics.branch, angleOfC);
    }
    if (GB_AT(dynamics, code, at).outputs[0] >= 0) slots[GB_AT(dynamics, code, at).outputs[0]] = last.re;
    if (GB_AT(dynamics, code, at).outputs[1] >= 0) slots[GB_AT(dynamics, code, at).outputs[1]] = last.im;
  }
  return last;
}
