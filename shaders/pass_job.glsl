// What pass.comp and pass.frag share. The program defines PASS, and for the tone also CHANNELS, CURVE, BLEND and the HAS_
// flags: a software driver would otherwise run every branch.
#include "shaders/prelude.glsl"
#include "kernels/picture/passes.h"

layout(std140) uniform Job { PassJob storedJob; };

const bool kAtSide = true;
#define Real float
#define Shade Rgb
#define logarithm log
#define exponential exp
float select(bool condition, float yes, float no) { return condition ? yes : no; }
float columnAt(uint x) { return float(x); }

// A raster's pointer holds its first texel, and which of the three it is.
uint texelOf(Raster raster, uint layer, uint x, uint y) { return raster.values.x + (layer * raster.rows + y) * raster.columns + x; }

PassJob specialisedJob() {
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
  return job;
}
