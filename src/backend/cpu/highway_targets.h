// Which sets of vector instructions the processor's kernels are compiled for. It goes before Highway's headers.
#pragma once

// Vectors of no fixed size cannot be bundled in a struct, and each SSE target would add a minute to the build
// for processors that are hardly in use.
#define HWY_DISABLED_TARGETS \
  (GB_UNWANTED_TARGETS | HWY_SSE4 | HWY_SSSE3 | HWY_SVE | HWY_SVE2 | HWY_SVE_256 | HWY_SVE2_128 | HWY_RVV)
