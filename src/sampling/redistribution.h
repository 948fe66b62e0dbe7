// Spreads the weight of rare, heavy orbits over their like, so that a zoom has no specks. docs/sampling.md
// says why this keeps the density.
#pragma once

#include "sampling/box_tracer.h"

namespace gb {

// Hands out the weight that each find's cell has held back. The engine must be drained, and its tallies
// taken.
void redistribute(std::span<const Find> finds, const Round& round, const TracePlan& plan, BoxTracer& tracer);

}  // namespace gb
