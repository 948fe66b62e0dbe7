// The escape-time tracer.
#include "shaders/warp.glsl"

layout(std430, binding = 0) restrict readonly buffer Job { EscapeJob storedJob; };
layout(std430, binding = 3) restrict coherent buffer Queues { WarpQueues queues[]; };
layout(std430, binding = 8) restrict writeonly buffer Results { EscapeResult results[]; };

EscapeJob job;

const bool kSpectrum = false;

#include "kernels/orbit/formula.inl"
#include "kernels/orbit/step.inl"
#include "kernels/gpu/escape.inl"

void main() {
  job = storedJob;
  beginVotes();
  runWarp();
}
