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

// Equal for plans that can use each other's walkers. Their precision may differ: the first jump fixes that.
std::uint64_t orbitsFingerprintOf(const TracePlan& plan);

}  // namespace gb
