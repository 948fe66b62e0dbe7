// The deep zoom's tracer.
#include "shaders/warp.glsl"
#include "kernels/gpu/deep_job.h"

layout(std430, binding = 0) restrict readonly buffer Job { DeepJob storedJob; };
layout(std430, binding = 3) restrict buffer Lanes { DeepLane lanes[]; };
layout(std430, binding = 4) restrict readonly buffer Waypoints { Waypoint waypoints[]; };
layout(std430, binding = 5) restrict readonly buffer Skips { Skip skips[]; };
layout(std430, binding = 6) restrict readonly buffer Anchors { Anchor anchors[]; };
layout(std430, binding = 7) restrict readonly buffer Terms { DeepTerm terms[]; };
layout(std430, binding = 8) restrict writeonly buffer Results { EscapeResult results[]; };

DeepJob job;
DeepSetup setup;

bool isSquare() { return setup.isSquare != 0; }
bool allOf(bool condition) { return condition; }
Real greatestOf(Real x) { return x; }

#include "kernels/deep/deep_orbit.inl"
#include "kernels/gpu/deep_lane.inl"

void main() {
  job = storedJob;
  setup = job.setup;
  runLane();
}
