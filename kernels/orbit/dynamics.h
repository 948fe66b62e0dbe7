// A formula and its start, in the form that the tracers run.
#pragma once

#include "kernels/portable.h"

GB_BEGIN_NAMESPACE

GB_CONSTANT int kMaxDegree = 8;
GB_CONSTANT int kQuickConstants = 24;

// The ways to take a step, fastest first.
GB_CONSTANT int kQuadratic = 0;
GB_CONSTANT int kPolynomial = 1;
GB_CONSTANT int kProgram = 2;
// A case of kPolynomial that the CPU compiles apart, since it has too few registers for a loop.
GB_CONSTANT int kRealCubic = 3;
// A case of kProgram that the CPU compiles apart: see Folding.
GB_CONSTANT int kFolded = 4;

GB_CONSTANT int kBranchPrincipal = 0;
GB_CONSTANT int kBranchExponent = 1;
GB_CONSTANT int kBranchArgC = 2;

// A program works on real numbers. An instruction has the inputs a to f, and up to two outputs.
GB_CONSTANT int kOpMultiplyAdd = 0;
// c - a b.
GB_CONSTANT int kOpSubtractProduct = 1;
// a b - c.
GB_CONSTANT int kOpMultiplySubtract = 2;
GB_CONSTANT int kOpMultiply = 3;
GB_CONSTANT int kOpAdd = 4;
GB_CONSTANT int kOpSubtract = 5;
GB_CONSTANT int kOpDivide = 6;
// Of a.
GB_CONSTANT int kOpAbs = 7;
GB_CONSTANT int kOpNegate = 8;
GB_CONSTANT int kOpCopy = 9;
GB_CONSTANT int kOpRealSqrt = 10;
// (a + b i) (c + d i), and the same with c - d i. Each adds e + f i, if it has those inputs. The two inputs
// of each pair are of one kind.
GB_CONSTANT int kOpComplexProduct = 11;
GB_CONSTANT int kOpConjugateProduct = 12;
// These are calls. The first two are of a, and the second gives its cosine and its sine.
GB_CONSTANT int kOpRealExp = 13;
GB_CONSTANT int kOpUnit = 14;
// Of a + b i.
GB_CONSTANT int kOpExp = 15;
GB_CONSTANT int kOpLog = 16;
GB_CONSTANT int kOpSqrt = 17;
GB_CONSTANT int kOpSin = 18;
GB_CONSTANT int kOpCos = 19;
GB_CONSTANT int kOpTan = 20;
GB_CONSTANT int kOpSinh = 21;
GB_CONSTANT int kOpCosh = 22;
GB_CONSTANT int kOpTanh = 23;
GB_CONSTANT int kOpAsin = 24;
GB_CONSTANT int kOpAcos = 25;
GB_CONSTANT int kOpAtan = 26;
// a + b i to the power c + d i. A slider can change whether the exponent of the second is whole.
GB_CONSTANT int kOpPower = 27;
GB_CONSTANT int kOpVaryingPower = 28;
// Ends every program, whose value is a + b i.
GB_CONSTANT int kOpResult = 29;
GB_CONSTANT int kNotWhole = 1 << 30;

// Where inputs come from and outputs go. The first slots hold the parts of z, of c and of the z before.
GB_CONSTANT int kSlotUnused = -3;
// The instruction's constant for that input.
GB_CONSTANT int kSlotConstant = -2;
// What the instruction before has left in registers.
GB_CONSTANT int kSlotLast = -1;
GB_CONSTANT int kSlotZ = 0;
GB_CONSTANT int kSlotC = 2;
GB_CONSTANT int kSlotPrevious = 4;
GB_CONSTANT int kSlotFirstSpare = 6;
GB_CONSTANT int kSlotCount = 32;
GB_CONSTANT int kMostInputs = 6;

GB_TEMPLATE struct Pair {
  Scalar re;
  Scalar im;
};

// All that an orbit's future depends on. `Scalar` may also be a bundle of vectors, or a queue's column.
GB_TEMPLATE struct OrbitState {
  GB_OF(Pair) c;
  GB_OF(Pair) z;
  // The z before. It stays 0 unless the dynamics remember it, and only a program's tracer stores it.
  GB_OF(Pair) previous;
};

GB_TEMPLATE struct Instruction {
  int opcode;
  // The exponent of a power, if that is a whole number. Otherwise kNotWhole.
  int whole;
  int inputs[kMostInputs];
  int outputs[2];
  Scalar constants[kMostInputs];
};

// Makes the Burning Ship and its kin of a polynomial. The parts of z may lose their signs before it, and
// those of its value after it. The value's parts are then scaled, and the term with c is added.
GB_TEMPLATE struct Folding {
  // Bit 0 is for the real part, and bit 1 for the imaginary.
  int before;
  int after;
  // The polynomial is z^2.
  int isSquare;
  int padding;
  GB_OF(Pair) scales;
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
  // Set if the step or the test for convergence reads the z before.
  int remembers;
  int padding;
  // The fast paths' step is powers[0] + timesC * c + the sum of powers[k] * z^k, where z may be conjugated.
  GB_OF(Pair) powers[kMaxDegree + 1];
  GB_OF(Pair) timesC;
  GB_OF(Pair) startOffset;
  GB_OF(Pair) startTimesC;
  GB_OF(Folding) folding;
  // The first constants of `code` again, where a compiled formula reads them at no cost.
  Scalar constants[kQuickConstants];
  Scalar radiusSquared;
  // An orbit also ends at a step whose squared length is less than this.
  Scalar convergeSquared;
};

GB_END_NAMESPACE
