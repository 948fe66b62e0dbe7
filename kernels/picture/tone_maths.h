// The maths of this folder for the host and for CUDA kernels.
#pragma once

#include <type_traits>

#include "kernels/orbit/scalar_maths.h"
#include "kernels/picture/passes.h"

namespace gb {

// The C libraries of the host and of a card round differently, and a picture must be the same from both.
// Not every CPU fuses either, and asking the C library to would be slow.
struct ToneMaths : ScalarMaths<float, false> {
  using Shade = Rgb;

  // clang-format off
#include "kernels/picture/lookup.inl"
#include "kernels/picture/tone.inl"
#include "kernels/picture/finish.inl"
  // clang-format on
};

// A display value in 16 bits. Truncating twice the value and halving rounds it, without the maths library.
GB_FN std::uint16_t toSample(float t) {
  return static_cast<std::uint16_t>((static_cast<int>(ToneMaths::clipToUnit(t) * (2 * 65535.0F)) + 1) >> 1);
}

// 65535 is 255 * 257, so this equals rounding 255 * t directly.
GB_FN std::uint8_t toEightBits(std::uint16_t sample) {
  return static_cast<std::uint8_t>((sample + 128U) / 257U);
}
inline std::uint16_t fromEightBits(std::uint8_t sample) { return static_cast<std::uint16_t>(sample * 257U); }

GB_FN float* rowOf(const Raster& raster, uint layer, uint row) {
  return raster.values + (std::size_t{layer} * raster.rows + row) * raster.columns;
}

// Away from the sides nothing need be clamped, which lets the host's compiler vectorise a row.
template <bool kAtSide>
struct Passes : ToneMaths {
  GB_FN float valueAt(const Raster& raster, uint layer, std::size_t x, uint y) {
    return rowOf(raster, layer, y)[x];
  }
  GB_FN float columnAt(std::size_t x) { return static_cast<float>(static_cast<uint>(x)); }
  GB_FN float valueIn(const Raster& raster, uint layer, float column, uint y) {
    return rowOf(raster, layer, y)[static_cast<uint>(column)];
  }
  GB_FN void setValue(const Raster& raster, uint layer, std::size_t x, uint y, float value) {
    rowOf(raster, layer, y)[x] = value;
  }

  GB_FN void storePixel(const PassJob& job, std::size_t x, uint y, Rgb color) {
    const std::uint16_t samples[] = {toSample(color.red), toSample(color.green), toSample(color.blue)};
    const std::size_t red = 3 * (std::size_t{y} * job.columns + x);
    GB_UNROLL for (uint part = 0; part < 3; ++part) {
      if (job.samples.depth == 8)
        static_cast<std::uint8_t*>(job.samples.values)[red + part] = toEightBits(samples[part]);
      if (job.samples.depth != 8) static_cast<std::uint16_t*>(job.samples.values)[red + part] = samples[part];
    }
  }

#include "kernels/picture/passes.inl"
};

// Calls `use` with a type whose `value` is the pass.
template <class Use, int kFirst = 0>
GB_FN void withPass(int pass, const Use& use) {
  if (pass == kFirst) return use(std::integral_constant<int, kFirst>{});
  if constexpr (kFirst != kFinishPass) withPass<Use, kFirst + 1>(pass, use);
}

}  // namespace gb
