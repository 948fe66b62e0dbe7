// What the tracing shaders have in common. The program defines WIDE, PATH, DEGREE and START_IS_PROGRAM.

layout(local_size_x = 64) in;

#if WIDE
#define Scalar double
#else
#define Scalar float
#endif
#define Real Scalar
#define Mask bool

#include "shaders/prelude.glsl"
#include "kernels/gpu_jobs.h"

const bool kWide = WIDE != 0;
const int kPath = PATH;
const bool kStartMayBeProgram = START_IS_PROGRAM != 0;

layout(std430, binding = 1) restrict readonly buffer Code { Instruction code[]; };
layout(std430, binding = 2) restrict buffer Report { LaunchReport report[]; };
layout(std430, binding = 3) restrict buffer Orbits { PausedOrbit orbits[]; };

// `precise` keeps the compiler from merging the parts of a constant that the maths has split on purpose.
Real fnma(Real a, Real b, Real minuend) {
  precise Real result = fma(-a, b, minuend);
  return result;
}
Real select(bool condition, Real yes, Real no) { return condition ? yes : no; }
Real negateIf(bool condition, Real x) { return condition ? -x : x; }
Real absIf(bool condition, Real x) { return condition ? abs(x) : x; }
bool isInRange(Real x, Real end) { return x >= Real(0) && x < end; }
Real infinity() { return Real(uintBitsToFloat(0x7f800000U)); }
#if WIDE
Real smallestNormal() { return packDouble2x32(uvec2(0U, 1U << 20U)); }
Real powerOfTwo(Real whole) { return packDouble2x32(uvec2(0U, uint(int(whole) + 1023) << 20U)); }
Real exponentOf(Real x) { return Real(int(unpackDouble2x32(x).y >> 20U) - 1023); }
#else
Real smallestNormal() { return uintBitsToFloat(1U << 23U); }
Real powerOfTwo(Real whole) { return uintBitsToFloat(uint(int(whole) + 127) << 23U); }
Real exponentOf(Real x) { return Real(int(floatBitsToUint(x) >> 23U) - 127); }
#endif

// OpenGL 4.3 has no 64-bit integers. They are a low and a high word, and the lane that wraps the low one carries.
uvec2 shifted(uint value, uint shift) {
  return shift >= 32U ? uvec2(0U, value << (shift - 32U)) : uvec2(value << shift, (value >> 1U) >> (31U - shift));
}
uvec2 wholePart(float value) {
  float high = floor(value / 4294967296.0F);
  return uvec2(uint(value - high * 4294967296.0F), uint(high));
}
#define GB_ATOMIC_ADD(place, value) atomicAdd(place, value)
#define GB_ATOMIC_MAX(place, value) atomicMax(place, value)
#define GB_ATOMIC_ADD_WIDE(place, value) \
  { \
    uvec2 words = value; \
    uint before = atomicAdd(place.x, words.x); \
    if (before + words.x < before) ++words.y; \
    if (words.y != 0U) atomicAdd(place.y, words.y); \
  }

#include "kernels/maths.inl"
#include "kernels/sampling.inl"
#include "kernels/lane_orbit.inl"
