// Counts a population of walkers, and resamples it. Except in a preview its two halves never mix, so that
// their pictures are independent.
#pragma once

#include <cmath>

#include "plan/plan.h"
#include "sampling/sources.h"

namespace gb {

// A walker's class is its plane. One whose orbit no channel takes, or whose hits are skipped, is a scout: it
// paints nothing, but its island may hold orbits that do. Scouts have a class for each octave of escape time.
inline constexpr std::size_t kWalkerClasses = kMaxPlanes + 32;
std::size_t classOf(const Counting& counting, const Walker& walker);

// To the power 3/4, which keeps a few large values from counting for everything.
inline double flattened(double value) { return std::sqrt(value * std::sqrt(value)); }

// The weight times the hits of each plane's walkers.
std::array<double, kMaxPlanes> planeLightOf(const Counting& counting, const WalkResult& population);
// The sum of their weights times their worths.
double totalWorthOf(const Counting& counting, const WalkStage<double>& stage, const WalkResult& population);
bool hasScouts(const Counting& counting, const WalkResult& population);
// Takes weight from any long orbit that has over a thirtieth of its plane's light. That loses a little light,
// so it is only for previews, where such a find would flash up for one frame.
void trimLuckyWalkers(const Counting& counting, WalkResult& population);

// These pick stage.halfCount walkers for each half by systematic resampling, with weights that cancel their
// chances, and number them in the order of their first hits. A half that has no light is left idle. For the
// ladder: each class and each source gets its share, and the light walkers are not crowded out by a few heavy
// ones.
Walkers resampledForDescent(const TracePlan& plan, const WalkStage<double>& stage,
                            const WalkResult& population, const SourceSums& painters);
// For painting: all get the same weight times worth.
Walkers resampledForPainting(const TracePlan& plan, const WalkStage<double>& stage,
                             const WalkResult& population);

}  // namespace gb
