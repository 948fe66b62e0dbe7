// The Buddhabrot kernel's parts, each after those that it uses.

// clang-format off
#include "kernels/gpu/lane_orbit.inl"

// NOLINTNEXTLINE(misc-unused-parameters): GLSL needs its name.
GB_METHOD void beginRun(GB_INOUT(Orbit) orbit) {}

// A program's step costs more than keeping its point does, so its first stage needs no replay. The includer
// supplies keepPoint() and keptPoint(), for kMostDrawSteps of each lane.
GB_MEMBER_CONSTANT bool kKeepsPoints = kPath == kProgram;

// Points after an escape may count too. They can only make an orbit seem nearer.
GB_METHOD void watch(GB_INOUT(Orbit) orbit, int how, bool isFirstStage) {
  if (kKeepsPoints && isFirstStage) keepPoint(orbit.k, orbit.state.z);
  if (how == kWatchNothing) return;
  Complex point = how == kWatchAny ? plotted(job.setup.view, orbit.state.z, orbit.state.c) : mirrored(job.setup.view, orbit.state.z);
  orbit.nearest = lesser(squaredDistanceFromView(job.setup.view, point), orbit.nearest);
}

#include "kernels/gpu/stepping.inl"
#include "kernels/gpu/tickets.inl"
#include "kernels/gpu/queues.inl"
#include "kernels/gpu/replay.inl"
#include "kernels/gpu/promotion.inl"
#include "kernels/gpu/trace_warp.inl"
// clang-format on
