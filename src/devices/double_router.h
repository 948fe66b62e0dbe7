// Gives the CPU the scenes whose double precision a GPU would be slow at.
#pragma once

#include "backend/backend.h"
#include "base/error.h"

namespace gb {

// In operations a second, each on one number.
struct Throughput {
  double inSingle = 0;
  double inDouble = 0;
};

// From 0 to 1: how much of a scene's work is in double precision.
double doubleShareOf(const Scene& scene);

// Uses estimates and not the clock, so that a machine always makes the same choice, and the same bytes.
bool cpuIsFaster(double doubleShare, Throughput gpu, Throughput cpu);

// Its name and device are those of the back end that was last given work.
std::unique_ptr<Backend> routeDoubles(std::unique_ptr<Backend> gpu, Throughput gpuThroughput,
                                      unsigned threads, Notify notify);

}  // namespace gb
