// How CUDA kernels fill a multiprocessor.
#pragma once

#include "kernels/orbit/dynamics.h"

#ifdef __CUDACC__
#define GB_CONSTEXPR_FN __host__ __device__ constexpr
#else
#define GB_CONSTEXPR_FN constexpr
#endif

namespace gb {

inline constexpr uint kWarpsPerBlock = 4;
inline constexpr uint kLanesPerBlock = 32 * kWarpsPerBlock;

// Seven blocks leave each lane 72 registers, which only the fast paths in single precision can do with.
GB_CONSTEXPR_FN int residentBlocks(bool wide, int path) {
  if (wide && path == kProgram) return 3;
  return wide || path == kProgram ? 4 : 7;
}
// A walker's lane holds a whole trial, which takes all the registers that it can have.
inline constexpr int kResidentWalkBlocks = 2;

}  // namespace gb
