// What a sampler tells a tracer, and what it hears back.
//
// A table cuts the region into cells. A pass draws one sample from every cell, and a sample's points weigh as
// much as its cell's area: small cells are sampled densely, and the density stays the same for every table.
#pragma once

#include "kernels/dynamics.h"

GB_BEGIN_NAMESPACE

// Eight channels' limits cut the escape times into this many bands at most.
GB_CONSTANT int kMaxBands = 15;

struct Cell {
  // The centre, in 2^-32 of the region's sides.
  uint x;
  uint y;
  // Four bytes, which the functions below read.
  uint shape;
  // Added to each pass's number, so that two entries for one place have other samples.
  uint passOffset;
};

// How often the region was halved to make it.
GB_FN uint halvingsAcross(Cell cell) { return cell.shape & 0xffU; }
GB_FN uint halvingsUp(Cell cell) { return (cell.shape >> 8U) & 0xffU; }
// Each point of an orbit from here adds 2^weightShift to its counter.
GB_FN uint weightShiftOf(Cell cell) { return (cell.shape >> 16U) & 0xffU; }
// The cell's area is 2^heldShift times that. What is held back of an orbit's weight is redistributed.
GB_FN uint heldShiftOf(Cell cell) { return cell.shape >> 24U; }
GB_FN uint shapeOf(uint across, uint up, uint weightShift, uint heldShift) {
  return across | (up << 8U) | (weightShift << 16U) | (heldShift << 24U);
}

// A fork takes the room of three cells: a cell, a pin, and a step in `x`. Its orbits follow the pin's up to
// that step, and go on with their own c.
GB_CONSTANT uint kForkCells = 3U;

// An orbit that has lit the view from a cell that holds weight back.
struct Find {
  // Its c. See pinOf().
  Cell pin;
  // Twice the cell's index, and 1 more in an odd pass.
  uint source;
};

// The most that may be found before the sampler fetches them.
GB_CONSTANT uint kMostFinds = 1U << 19U;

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
  // Set if the entries are pins and not cells. They then share this weight shift.
  int pinned;
  uint pinnedShift;
};

// What the orbits from one cell did. Sums and maxima of integers, so the order of the orbits cannot matter.
struct CellTally {
  // The sum of orbitScore(), in 1 / kScoreUnit.
  GB_UINT64 score;
  // The work, with a hit counted as Scoring::stepsPerHit.
  GB_UINT64 steps;
  // Of the orbits that a channel takes or that are too short, the sum and the greatest of nearness(), and
  // their number. Nearness is held as the bits of its float, which serve as its logarithm. See
  // Scoring::reportingCells too.
  GB_UINT64 nearnessSum;
  uint nearnessPeak;
  uint taken;
};

GB_CONSTANT float kScoreUnit = 65536.0F;

// How much each orbit's light matters to the noise.
struct Scoring {
  // Faint channels need more samples than bright ones. The greatest is 1.
  float planeWorth[kMaxBands];
  // An orbit with more hits than this starts to land on the same pixels again.
  float distinctHits;
  // What adding a hit costs. A whole number.
  float stepsPerHit;
  // An orbit that lights the view from one of the first so many cells is listed as a Find, if that is set, or
  // else counted in CellTally::taken.
  uint reportingCells;
  int listsFinds;
  // Set if the table's entries are forks.
  int forks;
  // Set if the orbits are only tried, and light nothing.
  int isTrial;
  // See missScore().
  float missWorth;
};

GB_END_NAMESPACE
