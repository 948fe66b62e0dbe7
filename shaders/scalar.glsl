// The primitives that kernels/orbit/scalar.inl has for C++, and the maths.

#define Complex Pair

// `precise` keeps the compiler from merging the parts of a constant that the maths has split on purpose, and from
// rounding an orbit's replay otherwise than its trace.
Real fusedProduct(Real a, Real b, Real addend) {
  precise Real result = fma(a, b, addend);
  return result;
}
#define fma fusedProduct
Real fnma(Real a, Real b, Real minuend) { return fma(-a, b, minuend); }
Real select(bool condition, Real yes, Real no) { return condition ? yes : no; }
bool anyOf(bool condition) { return condition; }
Real negateIf(bool condition, Real x) { return condition ? -x : x; }
Real absIf(bool condition, Real x) { return condition ? abs(x) : x; }
Real lesser(Real x, Real least) { return x < least ? x : least; }
bool isInRange(Real x, Real end) { return x >= Real(0) && x < end; }
Real infinity() { return Real(uintBitsToFloat(0x7f800000U)); }
#if WIDE
Real smallestNormal() { return packDouble2x32(uvec2(0U, 1U << 20U)); }
Real powerOfTwo(Real whole) { return packDouble2x32(uvec2(0U, uint(int(whole) + 1023) << 20U)); }
Real exponentOf(Real x) { return Real(int(unpackDouble2x32(x).y >> 20U) - 1023); }
uint foldedBits(Real x) { return unpackDouble2x32(x).x ^ unpackDouble2x32(x).y; }
#else
Real smallestNormal() { return uintBitsToFloat(1U << 23U); }
Real powerOfTwo(Real whole) { return uintBitsToFloat(uint(int(whole) + 127) << 23U); }
Real exponentOf(Real x) { return Real(int(floatBitsToUint(x) >> 23U) - 127); }
uint foldedBits(Real x) { return floatBitsToUint(x); }
#endif

#include "kernels/orbit/maths.inl"
// It needs the maths.
#include "kernels/orbit/interpreter.inl"
#include "kernels/orbit/sampling.inl"
