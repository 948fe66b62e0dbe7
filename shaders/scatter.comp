// A bare loop of adds, for `bench`.
#include "shaders/warp.glsl"
#include "shaders/counters.glsl"

layout(std430, binding = 0) restrict readonly buffer Job { ScatterJob job; };

void main() {
  for (uint add = 0U; add < job.addsEach; ++add) addToCounter(0U, scatteredPlace(gl_GlobalInvocationID.x, add, job.shift), uvec2(1U, 0U));
}
