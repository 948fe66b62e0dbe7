// Gives the warps' code what it needs of GLSL. A warp is a work group.
// The program defines WIDE, PATH, MANDELBROT, DEGREE and START_IS_PROGRAM.

layout(local_size_x = 32) in;

#if WIDE
#define Scalar double
#else
#define Scalar float
#endif
#define Real Scalar
#define Mask bool

#include "shaders/prelude.glsl"
#include "kernels/gpu/jobs.h"

const bool kWide = WIDE != 0;
const int kPath = PATH;
const bool kMandelbrot = MANDELBROT != 0;
const bool kStartMayBeProgram = START_IS_PROGRAM != 0;

layout(std430, binding = 1) restrict readonly buffer Code { Instruction code[]; };
layout(std430, binding = 2) restrict coherent buffer Progress {
  LaunchReport report[1];
  WarpState states[];
};

#include "shaders/scalar.glsl"

uint lane() { return gl_LocalInvocationID.x; }
uint warp() { return gl_WorkGroupID.x; }
uint countBits(uint bits) { return uint(bitCount(bits)); }
uint highestBit(uint bits) { return uint(findMSB(bits)); }

void syncWarp() {
  groupMemoryBarrier();
  barrier();
}

// OpenGL 4.3 has no votes. With three words in turn, one barrier serves for each: a word is cleared one vote
// before its own, when every lane has read what it held.
shared uint votes[3];
uint turn = 0U;

void beginVotes() {
  votes[0] = 0U;
  syncWarp();
}

uint bitsOfAll(uint own) {
  uint now = turn;
  turn = turn == 2U ? 0U : turn + 1U;
  if (lane() == 0U) votes[turn] = 0U;
  if (own != 0U) atomicOr(votes[now], own);
  memoryBarrierShared();
  barrier();
  return votes[now];
}

uint ballot(bool condition) { return bitsOfAll(condition ? 1U << lane() : 0U); }
uint fromFirstLane(uint value) { return bitsOfAll(lane() == 0U ? value : 0U); }

// It has no 64-bit integers either. They are a low and a high word, and the lane that wraps the low one carries.
uvec2 shifted(uint value, uint shift) {
  return shift >= 32U ? uvec2(0U, value << (shift - 32U)) : uvec2(value << shift, (value >> 1U) >> (31U - shift));
}
uvec2 wideProduct(uint a, uint b) {
  uvec2 words;
  umulExtended(a, b, words.y, words.x);
  return words;
}
uvec2 wholePart(float value) {
  float high = floor(value / 4294967296.0F);
  return uvec2(uint(value - high * 4294967296.0F), uint(high));
}
#define GB_ATOMIC_ADD(place, value) atomicAdd(place, value)
#define GB_ATOMIC_MAX(place, value) atomicMax(place, value)
#define GB_ATOMIC_EXCHANGE(place, value) atomicExchange(place, value)
#define GB_ATOMIC_ADD_WIDE(place, value) \
  { \
    uvec2 words = value; \
    uint before = atomicAdd(place.x, words.x); \
    if (before + words.x < before) ++words.y; \
    if (words.y != 0U) atomicAdd(place.y, words.y); \
  }

#define stepDynamics() job.setup.dynamics
int polynomialDegree() { return DEGREE; }
// A slider can change this, and must not need another shader.
#define hasRealPowers() (job.setup.dynamics.isReal != 0)
