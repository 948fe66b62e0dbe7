// Bilinear steps: while delta is small, any run of steps takes it to A delta + B deltaC.
#pragma once

#include <stop_token>

#include "deep/deep_tables.h"

namespace gb {

// The one step from a waypoint, for pixels whose deltaC is at most 2^log2Reach.
Skip linearStepFrom(const DeepTables& tables, const Waypoint& here, double log2Reach);

// At most the distance from the waypoint to the escape radius.
double log2RoomAt(const DeepTables& tables, const Waypoint& here);

// Merges those steps in pairs, and the pairs in pairs. `formula.leastPlainNorm` must be set.
void buildSkips(DeepTables& tables, double log2Reach, const std::stop_token& stop);

}  // namespace gb
