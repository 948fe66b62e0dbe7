// The arguments of the deep zoom's kernel, and what it keeps between launches.
#pragma once

#include "kernels/deep/deep.h"
#include "kernels/gpu/jobs.h"

GB_BEGIN_NAMESPACE

// All zero if it has nothing to do.
struct DeepLane {
  DeepOrbit orbit;
  // One more than its pixel.
  uint ticket;
  uint isScaled;
};

// For `pixelCount` pixels, from the start of `firstRow`.
struct DeepJob {
  GB_POINTER(LaunchReport) report;
  GB_POINTER(DeepLane) lanes;
  GB_POINTER(EscapeResult) results;
  DeepSetup setup;
  uint firstRow;
  uint width;
  uint pixelCount;
  // A launch has this many walks, of at most this many turns each.
  int walks;
  int turns;
  int padding;
};

GB_END_NAMESPACE
