// kernels/tone.inl for the host.
#pragma once

#include <bit>
#include <cmath>

#include "kernels/tone.h"

namespace gb {

struct ToneMaths {
  GB_FN float log(float x) { return std::log(x); }
  GB_FN float pow(float x, float exponent) { return std::pow(x, exponent); }
  GB_FN uint floatBitsToUint(float x) { return std::bit_cast<uint>(x); }

#include "kernels/tone.inl"
};

}  // namespace gb
