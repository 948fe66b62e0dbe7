// Where a pixel's counter lies in a histogram.
//
// A histogram has a plane for each band of escape times. A plane holds a counter for every pixel, and then
// witness counters, which take the odd passes of every 2^witnessShift-th pixel. A point is added to just one.
#pragma once

#include "kernels/portable.h"

GB_BEGIN_NAMESPACE

GB_CONSTANT uint kBlockShift = 10U;

struct CounterLayout {
  // A plane's pixels, in blocks of 2^kBlockShift, so that the number fits in 32 bits.
  uint planeBlocks;
  uint witnessShift;
};

GB_FN GB_INDEX pixelCounters(CounterLayout plan) { return GB_INDEX(plan.planeBlocks) << kBlockShift; }

GB_FN GB_INDEX planeCounters(CounterLayout plan) {
  return pixelCounters(plan) + (pixelCounters(plan) >> plan.witnessShift);
}

GB_FN bool hasWitness(CounterLayout plan, uint pixel) { return (pixel & ((1U << plan.witnessShift) - 1U)) == 0U; }

// From the start of the plane.
GB_FN GB_INDEX counterOf(CounterLayout plan, uint pixel, bool odd) {
  return odd && hasWitness(plan, pixel) ? pixelCounters(plan) + GB_INDEX(pixel >> plan.witnessShift) : GB_INDEX(pixel);
}

GB_END_NAMESPACE
