// The maths of this folder for one float or double at a time, on the host and in CUDA kernels.
#pragma once

#include "kernels/walk.h"

namespace gb {

template <class Number, bool kFuses = true>
struct ScalarMaths {
#include "kernels/scalar.inl"
};

}  // namespace gb
