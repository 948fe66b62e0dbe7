// The maths of a deep zoom for one pixel at a time, on the host and in CUDA kernels.
#pragma once

#include "kernels/deep/deep.h"
#include "kernels/walk/walk.h"

namespace gb {

template <bool kFuses, class Number = double>
struct DeepMaths {
  const DeepSetup& setup;

  [[nodiscard]] GB_METHOD bool isSquare() const { return setup.isSquare != 0; }
  GB_FN double greatestOf(double x) { return x; }
  GB_FN bool allOf(bool condition) { return condition; }

  // clang-format off
#include "kernels/orbit/scalar.inl"
#include "kernels/deep/deep_orbit.inl"
  // clang-format on
};

// Outside the vector code, a fused product would be a call.
using HostDeepMaths = DeepMaths<false>;

}  // namespace gb
