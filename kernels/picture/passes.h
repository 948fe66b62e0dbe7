// A pass does one thing at each place of a picture, and may read the places around it. passes.inl has the
// maths, and develop/ the order. The padding makes the layout that of a std140 uniform block.
#pragma once

#include "kernels/picture/tone.h"

GB_BEGIN_NAMESPACE

// Layers of one size, one after another, in the memory of the device that runs the pass.
struct Raster {
  GB_POINTER(float) values;
  uint columns;
  uint rows;
};

// Where the middles of a picture's pixels lie in an earlier one, counted from the middle of its first pixel.
struct PixelMap {
  float firstX;
  float firstY;
  // One pixel to the right. One down is this, turned by a right angle.
  float stepX;
  float stepY;
};

// A level of detail keeps the share 1 - caution * (the noise's energy / its own), within these bounds.
struct Keeping {
  float caution GB_ZERO;
  float least GB_ZERO;
  float most GB_ZERO;
  float padding GB_ZERO;
};

// Red, green and blue for each pixel, in 8 or 16 bits. The window has a depth of 0, and a texture instead.
struct Samples {
  GB_POINTER(void) values GB_ZERO;
  int depth GB_ZERO;
  int padding GB_ZERO;
};

// The denoising filter's passes.
GB_CONSTANT int kHalvePass = 0;
GB_CONSTANT int kSplitPass = 1;
GB_CONSTANT int kSharePass = 2;
GB_CONSTANT int kMergePass = 3;
GB_CONSTANT int kRecallPass = 4;
GB_CONSTANT int kRecallInPlacePass = 5;
GB_CONSTANT int kRememberPass = 6;
GB_CONSTANT int kSumRowsPass = 7;
GB_CONSTANT int kBalancePass = 8;
GB_CONSTANT int kCopyPass = 9;
GB_CONSTANT int kScalePass = 10;
// From densities to float RGB, and from that to samples.
GB_CONSTANT int kTonePass = 11;
GB_CONSTANT int kFinishPass = 12;
// Both at once, for a device whose memory is slow.
GB_CONSTANT int kToneAndFinishPass = 13;

// A pass is done for each of `columns` times `rows` places in each of `layers`, in any order.
struct PassJob {
  int pass GB_ZERO;
  uint columns GB_ZERO;
  uint rows GB_ZERO;
  uint layers GB_ZERO;
  Raster from GB_ZERO;
  Raster to GB_ZERO;
  Raster aside GB_ZERO;
  // Layers come in groups of this many.
  uint channels GB_ZERO;
  float factor GB_ZERO;
  GB_UINT64 padding GB_ZERO;
  Keeping keeping GB_ZERO;
  PixelMap map GB_ZERO;
  // Its tables are the host's. A GPU uploads them.
  ToneMap tone GB_ZERO;
  Samples samples GB_ZERO;
};

GB_END_NAMESPACE
