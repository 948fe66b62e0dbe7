// The escape-time tracer.
#include "shaders/lane.glsl"

layout(std430, binding = 0) restrict readonly buffer Job { EscapeJob storedJob; };
layout(std430, binding = 7) restrict writeonly buffer Results { EscapeResult results[]; };

EscapeJob job;

#include "kernels/escape_lane.inl"

void main() {
  job = storedJob;
  runLane(gl_GlobalInvocationID.x);
}
