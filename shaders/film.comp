// Reads and measures one channel of a film. The program defines KERNEL, and what counters.glsl needs.
#include "shaders/prelude.glsl"
#include "shaders/counters.glsl"
#include "kernels/gpu/film_jobs.h"

layout(local_size_x = 32) in;

layout(std430, binding = 0) restrict readonly buffer Job { FilmJob job; };
layout(std430, binding = 1) restrict coherent buffer Summary { FilmSummary summary; };
// The noise and the densities are parts of it. A raster's pointer holds its first texel.
layout(binding = 0, r32f) uniform imageBuffer rasters;
uniform uint channel;

int texelOf(Raster raster, uint layer, uint x, uint y) { return int(raster.values.x + (layer * raster.rows + y) * raster.columns + x); }
float valueAt(Raster raster, uint layer, uint x, uint y) { return imageLoad(rasters, texelOf(raster, layer, x, y)).r; }
void setValue(Raster raster, uint layer, uint x, uint y, float value) { imageStore(rasters, texelOf(raster, layer, x, y), vec4(value)); }
uint clamped(uint index, uint size) { return min(index, size - 1U); }

#include "kernels/gpu/film.inl"

// Few lanes have anything to change, and atomics on one word go one at a time.
#define RAISE(place, value) if (place < value) atomicMax(place, value)

shared NoiseSums sumsOfLanes[32];

void main() {
  uint x = gl_GlobalInvocationID.x;
  uint y = gl_GlobalInvocationID.y + gl_GlobalInvocationID.z * gl_NumWorkGroups.y;
  ChannelReader reader = job.channels[channel];
#if KERNEL == 0
  if (x >= job.densities.columns || y >= job.densities.rows) return;
  uint bits = floatBitsToUint(readPixel(job, channel, x, y));
  if (job.noise.columns != 0U) RAISE(summary.peaks[channel], bits);
#elif KERNEL == 3
  NoiseSums sums = {0.0, 0.0, 0.0};
  for (uint pair = x; reader.evenWeight > 0.0 && pair < halfBufferPairs(reader); pair += 32U * kNoiseWarps) addHalfBufferPair(reader, pair, sums);
  sumsOfLanes[gl_LocalInvocationID.x] = sums;
  barrier();
  if (gl_LocalInvocationID.x != 0U) return;
  for (uint lane = 1U; lane < 32U; ++lane) sums = added(sums, sumsOfLanes[lane]);
  summary.noise[channel][gl_WorkGroupID.x] = sums;
#else
  if (x >= reader.width || y >= reader.height) return;
  uint bits = floatBitsToUint(measuredDensity(job, channel, x, y));
  Extremes own = extremesOfOne(bits);
  if (KERNEL == kFindExtremes) {
    RAISE(summary.extremes[channel].notLeast, own.notLeast);
    RAISE(summary.extremes[channel].notLeastLit, own.notLeastLit);
    RAISE(summary.extremes[channel].greatest, own.greatest);
  } else if (bits != 0U) {
    atomicAdd(summary.bins[channel][rankBin(binningOf(summary.extremes[channel]), bits)], 1U);
  }
#endif
}
