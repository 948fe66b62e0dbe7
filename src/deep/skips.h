// Bilinear steps: while delta is small, any run of steps takes it to A delta + B deltaC.
#pragma once

#include <stop_token>

#include "deep/deep_tables.h"
#include "deep/sizes.h"

namespace gb {

struct LinearRun {
  int length = 1;
  LinearMap ofDelta;
  LinearMap ofDeltaC;
  // The log2 of the greatest delta for which the maps are right, and of that for which they are roughly so.
  double reach = kLog2OfZero;
  double roughReach = kLog2OfZero;
};

// The one step from a waypoint, for pixels whose deltaC is at most 2^log2Reach.
LinearRun linearStepFrom(const DeepTables& tables, const Waypoint& here, double log2Reach);

// At most the distance from the waypoint to the escape radius.
double log2RoomAt(const DeepTables& tables, const Waypoint& here);

// Merges those steps in pairs, and the pairs in pairs. `formula.leastPlainNorm` must be set.
void buildSkips(DeepTables& tables, double log2Reach, const std::stop_token& stop);

}  // namespace gb
