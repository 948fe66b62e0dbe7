// The escape-time kernel's parts, each after those that it uses.

// clang-format off
#include "kernels/gpu/lane_orbit.inl"

GB_MEMBER_CONSTANT bool kAnti = false;

GB_METHOD void beginRun(GB_INOUT(Orbit) orbit) {
  orbit.origin = orbit.state;
  orbit.originStep = orbit.k;
}

// NOLINTNEXTLINE(misc-unused-parameters): GLSL needs their names.
GB_METHOD void watch(GB_INOUT(Orbit) orbit, int how, bool isFirstStage) {}

#include "kernels/gpu/stepping.inl"
#include "kernels/gpu/tickets.inl"
#include "kernels/gpu/queues.inl"
#include "kernels/gpu/escape_warp.inl"
// clang-format on
