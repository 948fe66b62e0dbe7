// The rectangles that lead from a wide view down to a close one, and a stage that is set in them.
#pragma once

#include "plan/plan.h"
#include "sampling/walkers.h"

namespace gb {

// From the top. Each lies within the one before, and the last is the view with a narrow margin. The upper
// ones are squares on a fixed grid, so that views near each other share them.
std::vector<Rectangle> ladderOf(const TracePlan& plan);

// One move of that many walkers in each half, which may visit every orbit that could lead to light.
WalkStage<double> stageBetween(const TracePlan& plan, const Rectangle& rung, const Rectangle& next,
                               uint halfCount, uint seed);

// The same for any two plans whose walkers can serve each other. The precision may differ, which the first
// jump fixes.
std::uint64_t orbitsFingerprintOf(const TracePlan& plan);

}  // namespace gb
