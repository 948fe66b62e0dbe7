// Which sets of vector instructions the CPU's kernels are compiled for. It goes before Highway's
// headers, and is the one place that knows how their releases differ.
#pragma once

#include "base/hints.h"

// With newer compilers, the fall-back would be emulated vectors, which take GCC 14 many minutes to compile.
#define HWY_BROKEN_EMU128 1

// Each release adds variants of these, which would add a minute each to the build and nothing to the speed.
// Vectors of no fixed size, such as SVE's, cannot be bundled in a struct.
#define HWY_DISABLED_TARGETS \
  (GB_UNWANTED_TARGETS | ~(HWY_AVX3 | HWY_AVX2 | HWY_NEON | HWY_WASM | HWY_EMU128 | HWY_SCALAR))
