// The passes of the finish, where there is no compute shader. A fragment works out which value its texel holds, does
// the pass there, and keeps that value. Floats are stored as their bits, since every driver can draw to integers.
#include "shaders/pass_job.glsl"

const uint kRowLength = uint(ROW_LENGTH);

uniform usampler2D source;
// A copy of `to`, for the pass that adds to it.
uniform usampler2D earlier;
uniform usampler2D glow;
uniform usampler2D ranks;
uniform usampler2D palette;

#if DRAWS_PICTURE
out vec4 pixel;
#else
out uint bits;
#endif

uint ownLayer;

float texelAt(usampler2D values, uint texel) {
  return uintBitsToFloat(texelFetch(values, ivec2(texel % kRowLength, texel / kRowLength), 0).r);
}

float valueAt(Raster raster, uint layer, uint x, uint y) {
  uint texel = texelOf(raster, layer, x, y);
  if (PASS == kSpreadPass && raster.values.y == 1U) return texelAt(earlier, texel);
  if (HAS_ASIDE != 0 && PASS >= kLightPass && raster.values.y == 2U) return texelAt(glow, texel);
  return texelAt(source, texel);
}
float valueIn(Raster raster, uint layer, float column, uint y) { return valueAt(raster, layer, uint(column), y); }

#if DRAWS_PICTURE
void setValue(Raster raster, uint layer, uint x, uint y, float value) {}
void storePixel(PassJob job, uint x, uint y, Rgb color) { pixel = vec4(color.red, color.green, color.blue, 1.0F); }
#else
void setValue(Raster raster, uint layer, uint x, uint y, float value) {
  if (layer == ownLayer) bits = floatBitsToUint(value);
}
void storePixel(PassJob job, uint x, uint y, Rgb color) {}
#endif

float rankOf(ToneMap map, int channel, float value) {
  return texelAt(ranks, uint(channel) * kRankBins + rankBin(map.channels[channel], floatBitsToUint(value)));
}
Rgb paletteEntry(ToneMap map, float index) {
  uint first = 3U * uint(index);
  return Rgb(texelAt(palette, first), texelAt(palette, first + 1U), texelAt(palette, first + 2U));
}

#include "kernels/picture/tone.inl"
#include "kernels/picture/finish.inl"
#include "kernels/picture/colors.inl"
#include "kernels/picture/scaling.inl"

void main() {
  PassJob job = specialisedJob();
  uvec2 place = uvec2(gl_FragCoord.xy);
  ownLayer = 0U;
#if !DRAWS_PICTURE
  uint index = place.y * kRowLength + place.x - job.to.values.x;
  uint row = index / job.to.columns;
  ownLayer = row / job.to.rows;
  place = uvec2(index % job.to.columns, row % job.to.rows);
  if (ownLayer >= 3U || place.x >= job.columns || place.y >= job.rows) discard;
#endif
  if (PASS == kHalvePass) halve(job, ownLayer, place.x, place.y);
  if (PASS == kShrinkPass) shrink(job, ownLayer, place.x, place.y);
  doColorPass(PASS, job, ownLayer, place.x, place.y);
}
