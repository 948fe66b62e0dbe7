// Turns the histogram's densities into the picture, with the maths that files are written with.
// The program defines CHANNELS, CURVE and HAS_PALETTE: a software driver would otherwise run every branch.
#include "shaders/prelude.glsl"
#include "kernels/tone.h"

layout(local_size_x = 16, local_size_y = 16) in;

// One channel after another. A buffer texture can be larger than a storage buffer.
layout(binding = 0) uniform samplerBuffer densities;
layout(binding = 0, rgba8) restrict writeonly uniform image2D picture;
layout(std430, binding = 0) restrict readonly buffer Ranks { float ranks[]; };
layout(std430, binding = 1) restrict readonly buffer Palette { Rgb palette[]; };
// Plain uniforms, which are far quicker there than a buffer.
uniform ToneMap tone;
// See AutoExposure.
uniform float lifts[CHANNELS];

#include "kernels/tone.inl"

void main() {
  ivec2 size = imageSize(picture);
  ivec2 place = ivec2(gl_GlobalInvocationID.xy);
  if (place.x >= size.x || place.y >= size.y) return;
  ToneMap map = tone;
  map.channelCount = CHANNELS;
  map.curve = CURVE;
  if (HAS_PALETTE == 0) map.paletteSize = 0;
  PixelValues pixel;
  for (int channel = 0; channel < CHANNELS; ++channel) {
    float density = texelFetch(densities, (channel * size.y + place.y) * size.x + place.x).r;
    pixel.channels[channel] = displayValue(map, channel, lifts[channel] * density);
  }
  Rgb color = colorOf(map, pixel);
  imageStore(picture, place, vec4(color.red, color.green, color.blue, 1.0F));
}
