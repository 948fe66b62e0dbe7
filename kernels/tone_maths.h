// kernels/tone.inl for the host and for CUDA kernels.
#pragma once

#include "kernels/scalar_maths.h"
#include "kernels/tone.h"

namespace gb {

// The C libraries of the host and of a card round differently, and a picture must be the same from both.
struct ToneMaths {
  // Not every processor fuses, and asking the C library to would be slow.
  using Plain = ScalarMaths<float, false>;

  GB_FN float log(float x) { return Plain::logarithm(x); }
  GB_FN float pow(float x, float exponent) { return x > 0 ? Plain::exponential(exponent * log(x)) : 0; }
  GB_FN uint floatBitsToUint(float x) { return Plain::floatBitsToUint(x); }

#include "kernels/tone.inl"
};

// A display value in 16 bits. Truncating twice the value and halving rounds it, without the maths library.
GB_FN std::uint16_t toSample(float t) {
  return static_cast<std::uint16_t>((static_cast<int>(ToneMaths::clipToUnit(t) * (2 * 65535.0F)) + 1) >> 1);
}

// 65535 is 255 * 257, so this equals rounding 255 * t directly.
GB_FN std::uint8_t toEightBits(std::uint16_t sample) {
  return static_cast<std::uint8_t>((sample + 128U) / 257U);
}
GB_FN std::uint16_t fromEightBits(std::uint8_t sample) { return static_cast<std::uint16_t>(sample * 257U); }

}  // namespace gb
