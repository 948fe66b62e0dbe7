// kernels/tone.inl for the host and for CUDA kernels.
#pragma once

#include <cmath>
#include <cstring>

#include "kernels/tone.h"

namespace gb {

struct ToneMaths {
  GB_FN float log(float x) { return std::log(x); }
  GB_FN float pow(float x, float exponent) { return std::pow(x, exponent); }
  GB_FN uint floatBitsToUint(float x) {
    uint bits = 0;
    memcpy(&bits, &x, sizeof bits);
    return bits;
  }

#include "kernels/tone.inl"
};

}  // namespace gb
