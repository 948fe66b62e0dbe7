// The primitives and the maths for one `Number` at a time, as members of a C++ struct.
// vectors/lanes.inl and shaders/scalar.glsl supply the same primitives for vectors and for GLSL.
// The includer also says whether it `kFuses` a product and a sum.

using Scalar = Number;
using Real = Number;
using Mask = bool;
using Pair = gb::Pair<Scalar>;
using Complex = Pair;
using OrbitState = gb::OrbitState<Real>;
using Dynamics = gb::Dynamics<Scalar>;
using Projection = gb::Projection<Scalar>;
using SampledRegion = gb::SampledRegion<Scalar>;
using Box = gb::Box<Scalar>;
using WalkStage = gb::WalkStage<Scalar>;
using EscapeSetup = gb::EscapeSetup<Scalar>;

static constexpr bool kWide = sizeof(Scalar) == 8;
using Bits = typename BitsOf<Number>::Type;
static constexpr Bits kFractionBits = kWide ? 52 : 23;
static constexpr int kExponentBias = kWide ? 1023 : 127;

template <class To, class From>
GB_FN To bitCast(From from) {
  To to;
  memcpy(&to, &from, sizeof to);
  return to;
}

GB_FN Real fma(Real a, Real b, Real addend) { return kFuses ? std::fma(a, b, addend) : a * b + addend; }
GB_FN Real fnma(Real a, Real b, Real minuend) { return fma(-a, b, minuend); }
GB_FN Real abs(Real x) { return std::fabs(x); }
GB_FN Real absIf(bool condition, Real x) { return condition ? abs(x) : x; }
GB_FN Real negateIf(bool condition, Real x) { return x * (condition ? Real(-1) : Real(1)); }
GB_FN Real sqrt(Real x) { return std::sqrt(x); }
GB_FN Real floor(Real x) { return std::floor(x); }
GB_FN Real select(Mask condition, Real yes, Real no) { return condition ? yes : no; }
GB_FN bool anyOf(Mask condition) { return condition; }
// `least`, if x is not a number.
GB_FN Real lesser(Real x, Real least) { return std::fmin(x, least); }
// 0 <= x < end. The bits of a negative number, and of a NaN, are greater than any end's.
GB_FN Mask isInRange(Real x, Real end) { return bitCast<Bits>(x) < bitCast<Bits>(end); }
GB_FN Real infinity() { return bitCast<Real>(Bits(2 * kExponentBias + 1) << kFractionBits); }
GB_FN Real smallestNormal() { return bitCast<Real>(Bits(1) << kFractionBits); }
// For a whole number in the range of normal exponents. The addition leaves it in the lowest bits.
GB_FN Real powerOfTwo(Real whole) {
  return bitCast<Real>(bitCast<Bits>(whole + Real((Bits(1) << kFractionBits) + kExponentBias))
                       << kFractionBits);
}
// floor(log2(x)) for a positive normal x.
GB_FN Real exponentOf(Real x) { return Real(int(bitCast<Bits>(x) >> kFractionBits) - kExponentBias); }

GB_FN uint floatBitsToUint(float x) { return bitCast<uint>(x); }
// All its bits, in one word.
GB_FN uint foldedBits(Real x) { return uint(bitCast<Bits>(x)) ^ uint(bitCast<Bits>(x) >> 16U >> 16U); }

#include "kernels/orbit/maths.inl"
// It needs the maths.
#include "kernels/orbit/interpreter.inl"
#include "kernels/orbit/sampling.inl"
