// All the maths that works on scalars and on vectors alike, each part after those that it uses.

// clang-format off
#include "kernels/complex.inl"
#include "kernels/elementary.inl"
#include "kernels/program.inl"
#include "kernels/orbit.inl"
#include "kernels/projection.inl"
#include "kernels/walker.inl"
// clang-format on
