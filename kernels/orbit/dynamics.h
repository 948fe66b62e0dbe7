// A formula and its start, in the form that the tracers run.
#pragma once

#include "kernels/portable.h"

GB_BEGIN_NAMESPACE

GB_CONSTANT int kMaxDegree = 8;
GB_CONSTANT int kQuickConstants = 12;

// The ways to take a step, fastest first.
GB_CONSTANT int kQuadratic = 0;
GB_CONSTANT int kPolynomial = 1;
GB_CONSTANT int kProgram = 2;
// A case of kPolynomial that the CPU compiles apart, since it has too few registers for a loop.
GB_CONSTANT int kRealCubic = 3;

GB_CONSTANT int kBranchPrincipal = 0;
GB_CONSTANT int kBranchExponent = 1;
GB_CONSTANT int kBranchArgC = 2;

// A program works on one accumulator. These take a second value from a slot,
GB_CONSTANT int kOpLoad = 0;
GB_CONSTANT int kOpAdd = 1;
GB_CONSTANT int kOpSubtract = 2;
GB_CONSTANT int kOpSubtractFrom = 3;
GB_CONSTANT int kOpMultiply = 4;
GB_CONSTANT int kOpDivide = 5;
GB_CONSTANT int kOpDivideInto = 6;
GB_CONSTANT int kOpPower = 7;
GB_CONSTANT int kOpExponentOf = 8;
GB_CONSTANT int kOpSquareAdd = 9;
// and these do not.
GB_CONSTANT int kOpStore = 10;
GB_CONSTANT int kOpWholePower = 11;
GB_CONSTANT int kOpNegate = 12;
GB_CONSTANT int kOpConj = 13;
GB_CONSTANT int kOpAbs = 14;
GB_CONSTANT int kOpRe = 15;
GB_CONSTANT int kOpIm = 16;
GB_CONSTANT int kOpExp = 17;
GB_CONSTANT int kOpLog = 18;
GB_CONSTANT int kOpSqrt = 19;
GB_CONSTANT int kOpSin = 20;
GB_CONSTANT int kOpCos = 21;
GB_CONSTANT int kOpTan = 22;
GB_CONSTANT int kOpSinh = 23;
GB_CONSTANT int kOpCosh = 24;
GB_CONSTANT int kOpTanh = 25;
GB_CONSTANT int kOpAsin = 26;
GB_CONSTANT int kOpAcos = 27;
GB_CONSTANT int kOpAtan = 28;
// Of a value that is known to be real.
GB_CONSTANT int kOpAbsOfReal = 29;
// By a constant that a slider can make whole or not. The argument is that whole number, or kNotWhole.
GB_CONSTANT int kOpCoefficientPower = 30;
GB_CONSTANT int kNotWhole = 1 << 30;

GB_CONSTANT int kSlotConstant = -1;
GB_CONSTANT int kSlotZ = 0;
GB_CONSTANT int kSlotW = 1;
GB_CONSTANT int kSlotC = 2;
GB_CONSTANT int kSlotFirstSpare = 3;
GB_CONSTANT int kSlotCount = 12;

GB_TEMPLATE struct Pair {
  Scalar re;
  Scalar im;
};

// All that an orbit's future depends on. `Scalar` may also be a bundle of vectors, or a queue's column.
GB_TEMPLATE struct OrbitState {
  GB_OF(Pair) c;
  GB_OF(Pair) z;
};

GB_TEMPLATE struct Instruction {
  int opcode;
  // A slot, or the exponent of kOpWholePower.
  int argument;
  GB_OF(Pair) constant;
};

GB_TEMPLATE struct Dynamics {
  // The step's program, then the start's.
  GB_CONST_POINTER(GB_OF(Instruction)) code;
  int stepLength;
  // 0 if the start is startOffset + startTimesC * c.
  int startLength;
  int branch;
  int degree;
  // Set if all powers but powers[0] are real.
  int isReal;
  int conjugated;
  // The fast paths' step: the sum of powers[k] * z^k for k > 0, conjugated if so set, plus powers[0] + timesC
  // * c.
  GB_OF(Pair) powers[kMaxDegree + 1];
  GB_OF(Pair) timesC;
  GB_OF(Pair) startOffset;
  GB_OF(Pair) startTimesC;
  // The first constants of `code` again, where a compiled formula reads them at no cost.
  GB_OF(Pair) constants[kQuickConstants];
  Scalar radiusSquared;
  Scalar padding;
};

GB_END_NAMESPACE
