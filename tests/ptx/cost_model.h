// What instructions would cost on a GeForce of compute capability 8.9. All of it is assumed, and none
// measured. The throughputs are those of the table in NVIDIA's CUDA C++ Programming Guide.
#pragma once

#include <map>
#include <string>

#include "ptx/instructions.h"

namespace ptx {

struct Cost {
  // A slot is one machine instruction of one warp. A scheduler issues one a cycle.
  unsigned slots = 0;
  // For how many cycles it keeps the scheduler's slower units.
  unsigned integerCycles = 0;
  unsigned specialCycles = 0;
  unsigned doubleCycles = 0;
  // Until the next instruction of its warp, if nothing else runs.
  unsigned latency = 0;
};

Cost costOf(const Opcode& opcode);

// What one launch has done.
struct Work {
  double slots = 0;
  double integerCycles = 0;
  double specialCycles = 0;
  double doubleCycles = 0;
  double atomicSectors = 0;
  double longestWarpCycles = 0;
  // By Module::placeOf().
  std::map<std::string, double> slotsByPlace;
};

// The time that each limit alone would allow. A launch takes the longest of them.
std::map<std::string, double> secondsByLimit(const Work& work, int multiprocessors);

}  // namespace ptx
