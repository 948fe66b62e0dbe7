// One pass of developing a picture. The program defines PASS, and for the tone also CHANNELS, CURVE, BLEND and the HAS_ flags:
// a software driver would otherwise run every branch. DEPTH is that of the samples, or 0 for the window's texture.
#include "shaders/prelude.glsl"
#include "kernels/picture/passes.h"

layout(local_size_x = 16, local_size_y = 16) in;

layout(std140, binding = 0) uniform Job { PassJob storedJob; };
layout(std430, binding = 0) restrict readonly buffer Ranks { float ranks[]; };
layout(std430, binding = 1) restrict readonly buffer Palette { Rgb palette[]; };
// A buffer texture can be larger than a storage buffer. A raster's pointer holds its first texel and its binding.
layout(binding = 0, r32f) uniform imageBuffer rasters[3];
// `from` and `aside` again. A software driver reads them faster so.
layout(binding = 0) uniform samplerBuffer source;
layout(binding = 2) uniform samplerBuffer glow;
#if DEPTH == 0
layout(binding = 3, rgba8) restrict writeonly uniform image2D picture;
#else
layout(binding = 3) restrict writeonly uniform uimageBuffer samples;
#endif

const bool kAtSide = true;
#define Real float
#define Shade Rgb
#define logarithm log
#define exponential exp
float select(bool condition, float yes, float no) { return condition ? yes : no; }

int texelOf(Raster raster, uint layer, uint x, uint y) { return int(raster.values.x + (layer * raster.rows + y) * raster.columns + x); }
float valueAt(Raster raster, uint layer, uint x, uint y) {
  int texel = texelOf(raster, layer, x, y);
  if (PASS >= kLightPass && raster.values.y == 2U) return texelFetch(glow, texel).r;
  return raster.values.y == 0U ? texelFetch(source, texel).r : imageLoad(rasters[raster.values.y], texel).r;
}
float columnAt(uint x) { return float(x); }
float valueIn(Raster raster, uint layer, float column, uint y) { return valueAt(raster, layer, uint(column), y); }
void setValue(Raster raster, uint layer, uint x, uint y, float value) { imageStore(rasters[raster.values.y], texelOf(raster, layer, x, y), vec4(value)); }
void storePixel(PassJob job, uint x, uint y, Rgb color) {
  vec4 parts = vec4(color.red, color.green, color.blue, 1.0F);
#if DEPTH == 0
  imageStore(picture, ivec2(x, y), parts);
#else
  uvec4 whole = uvec4(clamp(parts, 0.0F, 1.0F) * float((1 << DEPTH) - 1) + 0.5F);
  for (int part = 0; part < 3; ++part) imageStore(samples, 3 * int(y * job.columns + x) + part, uvec4(whole[part]));
#endif
}

#include "kernels/picture/lookup.inl"
#include "kernels/picture/tone.inl"
#include "kernels/picture/finish.inl"
#include "kernels/picture/passes.inl"

void main() {
  PassJob job = storedJob;
  job.from.values.y = 0U;
  job.to.values.y = 1U;
  job.aside.values.y = 2U;
  job.tone.channelCount = CHANNELS;
  job.tone.curve = CURVE;
  job.tone.blend = BLEND;
  job.tone.hasSpectrum = HAS_SPECTRUM;
  if (HAS_PALETTE == 0) job.tone.paletteSize = 0;
  if (HAS_ASIDE == 0) job.aside.columns = 0U;
  uvec3 place = gl_GlobalInvocationID;
  if (place.x < job.columns && place.y < job.rows) doPass(PASS, job, place.z, place.x, place.y);
}
