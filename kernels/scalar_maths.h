// The maths of this folder for one float or double at a time, on the host and in CUDA kernels.
#pragma once

#include <cmath>
#include <cstring>
#include <type_traits>

#include "kernels/trace_job.h"

namespace gb {

template <class Number>
struct ScalarMaths {
#include "kernels/scalar.inl"
};

}  // namespace gb
