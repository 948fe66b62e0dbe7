// A pass does one thing at each place of a picture, and may read the places around it. passes.inl has the
// maths, and develop/ the order. The padding makes the layout that of a std140 uniform block.
#pragma once

#include "kernels/picture/tone.h"

GB_BEGIN_NAMESPACE

// Layers of one size, one after another, in the memory of the device that runs the pass.
struct Raster {
  GB_POINTER(float) values;
  GB_REST_OF_POINTER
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
  // If so, it also keeps no more than the next coarser level does.
  int followsCoarser GB_ZERO;
};

// Red, green and blue for each pixel, in 8 or 16 bits. The window has a depth of 0, and a texture instead.
struct Samples {
  GB_POINTER(void) values GB_ZERO;
  GB_REST_OF_POINTER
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
// Each place gets the mean of a square of `channels` places a side.
GB_CONSTANT int kShrinkPass = 11;
// The passes of colors.inl, which the CPU does in vectors. The first adds a level of the glow to the next
// finer one, and the second gives the light that it is made from.
GB_CONSTANT int kSpreadPass = 12;
GB_CONSTANT int kLightPass = 13;
// For supersampling: the squares of the finished colours, and samples from their means.
GB_CONSTANT int kFinishFinePass = 14;
GB_CONSTANT int kStorePass = 15;
// From densities or blended colours straight to samples.
GB_CONSTANT int kFinishPass = 16;

struct Finish {
  float groundRed GB_ZERO;
  float groundGreen GB_ZERO;
  float groundBlue GB_ZERO;
  float saturation GB_ZERO;
  // The share that the glow leaves in place, and the glow's columns for each of the picture's.
  float keptLight GB_ZERO;
  float glowShrinking GB_ZERO;
  // Of the picture, where the job is for a strip.
  uint firstRow GB_ZERO;
  int dithers GB_ZERO;
};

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
  Finish finish GB_ZERO;
  // Its tables are the host's. A GPU uploads them.
  ToneMap tone GB_ZERO;
  Samples samples GB_ZERO;
};

GB_END_NAMESPACE
