// All the maths that works on scalars and on vectors alike, each part after those that it uses.

// clang-format off
#include "kernels/orbit/complex.inl"
#include "kernels/orbit/elementary.inl"
#include "kernels/orbit/program.inl"
#include "kernels/orbit/orbit.inl"
#include "kernels/orbit/projection.inl"
#include "kernels/orbit/spectrum.inl"
#include "kernels/walk/walker.inl"
// clang-format on
