// What a sampler tells a tracer, and what it hears back.
//
// A table cuts the region into cells. A pass draws one sample from every cell, and a sample's points weigh as
// much as its cell's area: small cells are sampled densely, and the density stays the same for every table.
#pragma once

#include "kernels/orbit/dynamics.h"

GB_BEGIN_NAMESPACE

// Eight channels' limits cut the escape times into this many bands at most. All bands that the same channels
// take are counted in one plane of the histogram.
GB_CONSTANT int kMaxBands = 15;
GB_CONSTANT int kMaxPlanes = 15;

// The bit fields of the tag that a sample's orbit carries. The CPU uses only the weight and the cell.
GB_CONSTANT uint kWeightShiftBits = 0x3fU;
GB_CONSTANT uint kOddPass = 0x40U;
GB_CONSTANT uint kLearning = 0x80U;
GB_CONSTANT uint kBandShift = 8U;
GB_CONSTANT uint kBandBits = 0xfU;
GB_CONSTANT uint kCellShift = 12U;
GB_CONSTANT uint kMostTaggedCells = 1U << (32U - kCellShift);

struct Cell {
  // The centre, in 2^-32 of the region's sides.
  uint x;
  uint y;
  // Two bytes, which the functions below read.
  uint shape;
  // Each point of an orbit from here adds 2^weightShift to its counter.
  uint weightShift;
};

// How often the region was halved to make it.
GB_FN uint halvingsAcross(Cell cell) { return cell.shape & 0xffU; }
GB_FN uint halvingsUp(Cell cell) { return cell.shape >> 8U; }
GB_FN uint shapeOf(uint across, uint up) { return across | (up << 8U); }

GB_TEMPLATE struct SampledRegion {
  GB_OF(Pair) corner;
  GB_OF(Pair) size;
};

// One sample from each of `cellCount` cells in each of `passCount` passes, all even or all odd.
// Even and odd passes are counted apart, and their difference measures the noise.
struct Batch {
  // Picks each cell's random shift.
  uint seedLow;
  uint seedHigh;
  // The passes are firstPass, firstPass + 2, and so on.
  uint firstPass;
  uint passCount;
  // The cells are firstCell, firstCell + cellStride, and so on, modulo tableSize.
  uint firstCell;
  uint cellStride;
  uint cellCount;
  uint tableSize;
  // Set for independent samples, in place of evenly spread ones.
  int random;
  // Set if the tracer should keep tallies.
  int learning;
};

// What the orbits from one cell did. Sums and maxima of integers, so the order of the orbits cannot matter.
struct CellTally {
  // The sum of orbitScore(), in 1 / kScoreUnit.
  GB_UINT64 score;
  // The work, with a hit counted as Scoring::stepsPerHit.
  GB_UINT64 steps;
  // Of the orbits that a channel takes or that are too short, the sum and the greatest of nearness(), and
  // their number. Nearness is held as the bits of its float, which serve as its logarithm.
  GB_UINT64 nearnessSum;
  uint nearnessPeak;
  uint taken;
};

GB_CONSTANT float kScoreUnit = 65536.0F;

// How much each orbit's light matters to the noise.
struct Scoring {
  // Faint channels need more samples than bright ones. The greatest is 1.
  float planeWorth[kMaxPlanes];
  // An orbit with more hits than this starts to land on the same pixels again.
  float distinctHits;
  // An orbit with more scores no higher.
  float mostHits;
  // What adding a hit costs. A whole number.
  float stepsPerHit;
  // See missScore().
  float missWorth;
};

GB_END_NAMESPACE
