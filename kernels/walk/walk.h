// What the sampler of a close view tells its walkers. docs/sampling.md explains the method.
#pragma once

#include "kernels/orbit/trace_job.h"

GB_BEGIN_NAMESPACE

// A rectangle of the view's plane: the view itself, or a rung of the ladder that leads down to it.
GB_TEMPLATE struct Box {
  GB_OF(Pair) center;
  // From the centre to the middle of two sides.
  GB_OF(Pair) across;
  GB_OF(Pair) up;
  // The same over their squared lengths. Their dot products with an offset are 1 at those sides.
  GB_OF(Pair) perAcross;
  GB_OF(Pair) perUp;
  // From the centre to a corner.
  Scalar reachSquared;
  // An island with a steeper slope than this is too small for the numbers to tell its points apart.
  Scalar steepestSlope;
};

// What a stage does with the walkers.
// Each draws samples from its cell, and keeps one of those that light the box.
GB_CONSTANT int kSurvey = 0;
// They make Metropolis moves within the box.
GB_CONSTANT int kWander = 1;
// They wander, and then go down to the next box in kDescentMoves more.
GB_CONSTANT int kDescend = 2;
GB_CONSTANT uint kDescentMoves = 3U;

// An orbit looks for a cycle after this many steps, which most short periods divide.
GB_CONSTANT int kTrailRun = 12;

// Moves follow the curve of an island that is this much longer than wide, up to this first hit.
GB_CONSTANT int kLeastSliverAspect = 10;
GB_CONSTANT int kLatestSliver = 64;
GB_CONSTANT int kMostBends = 12;

// Orbits with up to this many hits have the same worth, so that jumps among short orbits are all accepted.
GB_CONSTANT int kEvenHits = 4;
// The hits beyond this add nothing to the worth of an orbit that stays, which bounds the weights' range.
GB_CONSTANT int kMostStayingHits = 65536;

// A walker is painted once for all the moves that it has stayed put. These keep that within 32 bits.
GB_CONSTANT uint kMostPaintedMoves = 255U;
GB_CONSTANT uint kMostCounts = (1U << 24U) - 1U;

// All walkers make the moves from `firstMove` to before `endMove`, each by itself.
GB_TEMPLATE struct WalkStage {
  GB_OF(Box) box;
  // For a descent; otherwise the same.
  GB_OF(Box) nextBox;
  // The changes of z and of c that move the plotted point by 1 and by i, where the slope is too steep to use.
  GB_OF(Pair) zPerMove[2];
  GB_OF(Pair) cPerMove[2];
  // See worthOf(). It is 0 for the orbits that walkers may not visit.
  Scalar bandWorth[kMaxBands + 1];
  Scalar stayingWorth;
  // Of an orbit that escapes, and whose hits are all skipped.
  Scalar skippedWorth;
  Scalar leastEscapeTime;
  Scalar mostHits;
  // The share of short jumps. It must not depend on a walker's past, or the picture would be biased.
  Scalar shortShare;
  // The width over the length of the usual sliver under a caustic. It goes as the root of the box's size.
  Scalar sliverThinness;
  // The box's area over the next one's.
  Scalar shrinking;
  // The weight of a survey's sample from a cell with the weight shift 0.
  Scalar drawWeight;
  // What a walker of weight 1 adds to a counter for each move. If 0, nothing is painted.
  Scalar countsPerWeight;
  int task;
  uint firstMove;
  uint endMove;
  uint seed;
  // The walkers below this number are counted as even passes, and the others as odd ones.
  uint halfCount;
  // Of a survey: walker number n of each half has cell n, if there is one.
  uint cellCount;
  // The logarithm of a group's size, and the moves that it makes with this seed. See dealOf().
  uint groupShift;
  uint allMoves;
};

GB_FN uint cellOfWalker(uint halfCount, uint number) {
  return number < halfCount ? number : number - halfCount;
}

GB_END_NAMESPACE
