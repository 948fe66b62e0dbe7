// The Buddhabrot tracer. The program also defines SLICES, the storage buffers that the counters are split over,
// and SLICE_SHIFT, the logarithm of the counters in each.
#include "shaders/lane.glsl"

layout(std430, binding = 0) restrict readonly buffer Job { TraceJob storedJob; };
layout(std430, binding = 4) restrict readonly buffer Cells { Cell cells[]; };
layout(std430, binding = 5) restrict buffer Tallies { CellTally tallies[]; };
layout(std430, binding = 6) restrict buffer Light { uvec2 light[]; };
layout(std430, binding = 7) restrict buffer Counters { uvec2 counters[]; } slices[SLICES];

TraceJob job;

void addToCounter(uint index, uvec2 weight) {
  // Lanes may not index an array of buffers differently, so each slice is tried in turn.
  for (int slice = 0; slice < SLICES; ++slice) {
    if (index >> SLICE_SHIFT == uint(slice)) {
      GB_ATOMIC_ADD_WIDE(slices[slice].counters[index & ((1U << SLICE_SHIFT) - 1U)], weight);
    }
  }
}

// OpenGL 4.3 has no votes, so each lane refills by itself.
bool isWorthRefilling(bool idle) { return idle; }
bool anyLane(bool condition) { return condition; }

#include "kernels/trace_lane.inl"

void main() {
  job = storedJob;
  runLane();
}
