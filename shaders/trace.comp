// The Buddhabrot tracer. The program also defines ANTI; SLICES, the storage buffers that the counters are split
// over; and SLICE_SHIFT, the logarithm of the counters in each.
#include "shaders/warp.glsl"

layout(std430, binding = 0) restrict readonly buffer Job { TraceJob storedJob; };
layout(std430, binding = 3) restrict coherent buffer Queues { WarpQueues queues[]; };
layout(std430, binding = 4) restrict readonly buffer Cells { Cell cells[]; };
layout(std430, binding = 5) restrict buffer Tallies {
  uvec2 light[kLightCounters];
  CellTally tallies[];
};
layout(std430, binding = 6) restrict buffer Rings { HandedOrbit rings[]; };
layout(std430, binding = 7) restrict writeonly buffer Finds { Find finds[]; };
layout(std430, binding = 8) restrict buffer Slice { uvec2 counters[]; } slices[SLICES];

const bool kAnti = ANTI != 0;
TraceJob job;

#define Counters uint
uint countersFrom(uint first) { return first; }

void addToCounter(uint first, uint offset, uvec2 weight) {
  uint index = first + offset;
  // Lanes may not index an array of buffers differently, so each slice is tried in turn.
  for (int slice = 0; slice < SLICES; ++slice) {
    if (SLICES == 1 || index >> SLICE_SHIFT == uint(slice)) {
      GB_ATOMIC_ADD_WIDE(slices[slice].counters[index & ((1U << SLICE_SHIFT) - 1U)], weight);
    }
  }
}

shared Complex kept[PATH == kProgram ? kMostDrawSteps : 1][kWarpLanes];
void keepPoint(int k, Complex z) { kept[k][lane()] = z; }
Complex keptPoint(int k) { return kept[k][lane()]; }

#include "kernels/gpu/formula.inl"
#include "kernels/gpu/trace.inl"

void main() {
  job = storedJob;
  beginVotes();
  runWarp();
}
