// One pass of developing a picture. DEPTH is that of the samples, or 0 for the window's texture.
#include "shaders/pass_job.glsl"

layout(local_size_x = 16, local_size_y = 16) in;

layout(std430, binding = 0) restrict readonly buffer Ranks { float ranks[]; };
layout(std430, binding = 1) restrict readonly buffer Palette { Rgb palette[]; };
// A buffer texture can be larger than a storage buffer.
layout(binding = 0, r32f) uniform imageBuffer rasters[3];
// `from` and `aside` again. A software driver reads them faster so.
layout(binding = 0) uniform samplerBuffer source;
layout(binding = 2) uniform samplerBuffer glow;
#if DEPTH == 0
layout(binding = 3, rgba8) restrict writeonly uniform image2D picture;
#else
layout(binding = 3) restrict writeonly uniform uimageBuffer samples;
#endif

float valueAt(Raster raster, uint layer, uint x, uint y) {
  int texel = int(texelOf(raster, layer, x, y));
  if (PASS >= kLightPass && raster.values.y == 2U) return texelFetch(glow, texel).r;
  return raster.values.y == 0U ? texelFetch(source, texel).r : imageLoad(rasters[raster.values.y], texel).r;
}
float valueIn(Raster raster, uint layer, float column, uint y) { return valueAt(raster, layer, uint(column), y); }
void setValue(Raster raster, uint layer, uint x, uint y, float value) { imageStore(rasters[raster.values.y], int(texelOf(raster, layer, x, y)), vec4(value)); }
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
  PassJob job = specialisedJob();
  uvec3 place = gl_GlobalInvocationID;
  if (place.x < job.columns && place.y < job.rows) doPass(PASS, job, place.z, place.x, place.y);
}
