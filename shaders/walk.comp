// The walkers of a close view.
#include "shaders/warp.glsl"
#include "shaders/counters.glsl"

layout(std430, binding = 0) restrict readonly buffer Job { WalkJob storedJob; };
layout(std430, binding = 4) restrict readonly buffer Cells { Cell cells[]; };
layout(std430, binding = 5) restrict buffer Walkers { Walker walkers[]; };
#define storedWalker(place) walkers[place]

WalkJob job;

#include "kernels/orbit/formula.inl"
#include "kernels/orbit/step.inl"
#include "kernels/gpu/walk_lane.inl"

layout(std430, binding = 3) restrict buffer Lanes { WalkLane lanes[]; };
#define storedLane(index) lanes[index]

#include "kernels/gpu/walk_warp.inl"

void main() {
  job = storedJob;
  beginVotes();
  runWarp();
}
