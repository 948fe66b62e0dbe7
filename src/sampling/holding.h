// Chooses how much of a zoom's light is redistributed, from what a round has shown.
#pragma once

#include "sampling/sampler.h"

namespace gb {

inline constexpr double kSamplesThatFillAGpu = 1 << 20;

struct HoldingPlan {
  Holding holding;
  // What its redistribution is expected to take.
  double chainSamplesPerPass = 0;
};

// For the round that follows `last`, with that tree and about that many samples from its cells.
HoldingPlan planHolding(const Round& last, const Tallies& tallies, const CellTree& tree, double samples,
                        const SamplerSetup& setup);

}  // namespace gb
