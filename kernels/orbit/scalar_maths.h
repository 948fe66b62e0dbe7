// The maths of this folder for one float or double at a time, on the host and in CUDA kernels.
#pragma once

#include "kernels/walk/walk.h"

namespace gb {

template <class Number, bool kFuses = true>
struct ScalarMaths {
#include "kernels/orbit/scalar.inl"

  template <int kPath>
  struct Stepper {
    static constexpr bool kStartMayBeProgram = kPath == kProgram;
#include "kernels/orbit/stepper.inl"
  };
};

}  // namespace gb
