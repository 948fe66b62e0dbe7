// How counts become colours: the numbers that the host works out once for each picture.
// The padding makes the layout that of a std140 uniform block.
#pragma once

#include "kernels/orbit/spectrum.h"

GB_BEGIN_NAMESPACE

GB_CONSTANT int kMaxChannels = 8;
// A spectrum's picture is made from the sum of its layers, which stands for a channel, and then those layers.
GB_CONSTANT int kSpectrumAndSum = kSpectrumLayers + 1;

// Until the finish, a colour is display values for the first, their squares for the second, and for the third
// the exponents by which it darkens the background.
GB_CONSTANT int kBlendAdd = 0;
GB_CONSTANT int kBlendLight = 1;
GB_CONSTANT int kBlendInk = 2;

GB_CONSTANT int kCurveLinear = 0;
GB_CONSTANT int kCurvePower = 1;
GB_CONSTANT int kCurveLog = 2;
GB_CONSTANT int kCurveLogCounts = 3;
GB_CONSTANT int kCurveEqualize = 4;

// Values are ranked in this many bins, spread evenly over the bits of the floats that occur.
GB_CONSTANT uint kRankBins = 16384U;

struct Rgb {
  float red;
  float green;
  float blue;
};

struct GB_ALIGNED ChannelTone {
  // What a value is multiplied by before the curve.
  float scale;
  // The range that log-counts stretches to [0, 1].
  float least;
  float greatest;
  // A value's bin is (its bits - firstRankBits) >> rankShift.
  uint firstRankBits;
  uint rankShift;
  // What the window's automatic exposure multiplies a density by.
  float lift;
  // The density that is taken for black.
  float haze;
  float gain;
  // The channel's colour at full strength. As an Rgb, it would nest deeper than WebGL allows.
  float red;
  float green;
  float blue;
};

struct GB_ALIGNED LayerHue {
  float red;
  float green;
  float blue;
  // Its say in the hue, for a given density.
  float weight;
};

// Of a positive float's bits.
GB_FN uint rankBin(GB_IN(ChannelTone) tone, uint bits) {
  uint bin = bits > tone.firstRankBits ? (bits - tone.firstRankBits) >> tone.rankShift : 0U;
  return bin < kRankBins ? bin : kRankBins - 1U;
}

struct ToneMap {
  // For `equalize`, kRankBins for each channel: the share of its non-zero pixels in that bin or below.
  GB_CONST_POINTER(float) ranks;
  GB_REST_OF_POINTER
  GB_CONST_POINTER(Rgb) palette;
  GB_REST_OF_POINTER
  // 0 if the channels' own colours are used.
  int paletteSize;
  // 0 if there are colours in place of densities.
  int channelCount;
  int curve;
  float perGamma;
  float strength;
  float black;
  // ln(1 + strength).
  float logOfStrength;
  // The greatest x of a curve. Only `add` clips at white.
  float ceiling;
  int blend;
  int hasSpectrum;
  GB_UINT64 padding;
  ChannelTone channels[kMaxChannels];
  LayerHue layers[kSpectrumLayers];
};

GB_END_NAMESPACE
