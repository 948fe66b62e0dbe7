// Cuts an orbit's life into stages. Orbits that end in one stage are about as long, and go to the same plane.
#pragma once

#include <vector>

#include "kernels/orbit/trace_job.h"

namespace gb {

struct Stage {
  // The stage runs steps begin + 1 to end.
  int begin;
  int end;
  // Of the orbits that escape in it, or -1.
  int plane;
};

std::vector<Stage> stagesOf(const Counting& counting);

// Steps begin + 1 to end of a replay, each of whose points counts `visits` times.
struct Stretch {
  int begin;
  int end;
  int visits;
};

// See visitsOf() for `loopStart` and `period`.
std::vector<Stretch> stretchesOf(const Counting& counting, int begin, int end, int loopStart, int period);

}  // namespace gb
