// Where a pixel's counter lies in a histogram.
//
// A histogram has a plane for each band of escape times. A plane holds a counter for every pixel, and then
// a half buffer, which takes the odd passes of one pair of neighbours in every 2^halfBufferShift.
// A point is added to just one counter.
#pragma once

#include "kernels/portable.h"

GB_BEGIN_NAMESPACE

GB_CONSTANT uint kBlockShift = 10U;
// The one value of a tileShift besides 0.
GB_CONSTANT uint kTileShift = 2U;

struct CounterLayout {
  // A plane's pixels, in blocks of 2^kBlockShift, so that the number fits in 32 bits.
  uint planeBlocks;
  uint halfBufferShift;
};

GB_FN GB_INDEX pixelCounters(CounterLayout plan) { return GB_INDEX(plan.planeBlocks) << kBlockShift; }

GB_FN GB_INDEX planeCounters(CounterLayout plan) {
  return pixelCounters(plan) + (pixelCounters(plan) >> plan.halfBufferShift);
}

GB_FN bool hasHalfBuffer(CounterLayout plan, uint pixel) {
  return (pixel & ((2U << plan.halfBufferShift) - 2U)) == 0U;
}

// From the start of the plane.
GB_FN GB_INDEX counterOf(CounterLayout plan, uint pixel, bool odd) {
  if (!odd || !hasHalfBuffer(plan, pixel)) return GB_INDEX(pixel);
  return pixelCounters(plan) + GB_INDEX((pixel >> plan.halfBufferShift) | (pixel & 1U));
}

// A large film is stored in tiles 2^tileShift rows high, so that a cache line is a block of pixels and not a
// thin run. Orbits of neighbouring c then share lines.
GB_FN uint pixelIndex(uint rowStride, uint tileShift, uint row, uint column) {
  return (((row >> tileShift) * rowStride + column) << tileShift) | (row & ((1U << tileShift) - 1U));
}

GB_END_NAMESPACE
