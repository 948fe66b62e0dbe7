// The Buddhabrot tracer. The program also defines ANTI and SPECTRUM.
#include "shaders/warp.glsl"
#include "shaders/counters.glsl"

layout(std430, binding = 0) restrict readonly buffer Job { TraceJob storedJob; };
layout(std430, binding = 3) restrict coherent buffer Queues { WarpQueues queues[]; };
layout(std430, binding = 4) restrict readonly buffer Cells { Cell cells[]; };
layout(std430, binding = 5) restrict buffer Tallies {
  uvec2 light[kLightCounters];
  CellTally tallies[];
};
layout(std430, binding = 6) restrict buffer Rings { HandedOrbit rings[]; };

const bool kAnti = ANTI != 0;
const bool kSpectrum = SPECTRUM != 0;
TraceJob job;

shared Complex kept[PATH == kProgram ? kMostDrawSteps : 1][kWarpLanes];
void keepPoint(int k, Complex z) { kept[k][lane()] = z; }
Complex keptPoint(int k) { return kept[k][lane()]; }

#include "kernels/orbit/formula.inl"
#include "kernels/orbit/step.inl"
#include "kernels/gpu/trace.inl"

void main() {
  job = storedJob;
  beginVotes();
  runWarp();
}
