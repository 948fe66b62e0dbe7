// What a deep zoom's pixels follow. Each keeps only delta, its distance from a reference orbit that was
// worked out in many digits. docs/deep-zoom.md explains the method.
#pragma once

#include "kernels/portable.h"

GB_BEGIN_NAMESPACE

// (re + i im) * 2^exponent, for numbers past a double's range. The exponent is 0 for ordinary ones.
struct ScaledPair {
  double re;
  double im;
  double exponent;
};

// A critical point of the formula, where deltas lose their digits. Its own orbit is one of the references.
struct Anchor {
  ScaledPair point;
  uint firstWaypoint;
  uint padding;
};

// A point Z of a reference orbit.
struct Waypoint {
  // From the nearest anchor.
  ScaledPair offset;
  // The squared escape radius less |Z|^2.
  double margin;
  double marginExponent;
  // A delta with a smaller norm has not escaped, and is far from any anchor.
  double guard;
  uint anchor;
  uint isLast;
  // Those that start here, from short to long.
  uint firstSkip;
  uint skipCount;
};

// A linear map of the plane, by where it takes 1 and i.
struct LinearMap {
  ScaledPair ofOne;
  ScaledPair ofI;
};

// A shorter one would cost as much as its steps.
GB_CONSTANT uint kShortestSkip = 4U;

// Many steps in one, which is right for as long as delta is so small that its square does not count.
struct Skip {
  // The greatest norm of a plain delta, and the log2 of the greatest size of a scaled one.
  double reachNorm;
  double reachExponent;
  // With a smaller norm, its steps can at least be taken without a test between them.
  double calmNorm;
  int steps;
  int padding;
  LinearMap ofDelta;
  LinearMap ofDeltaC;
};

// factor * z^zPower * deltaC^cPower * conj(deltaC)^conjugatePower.
struct DeepTerm {
  ScaledPair factor;
  int zPower;
  int cPower;
  int conjugatePower;
  int padding;
};

struct DeepSetup {
  GB_CONST_POINTER(Waypoint) waypoints;
  GB_CONST_POINTER(Skip) skips;
  GB_CONST_POINTER(Anchor) anchors;
  // What deltaC adds to a step, and what it adds to the start. Then, for each anchor, the formula's `degree`
  // coefficients about it, from the first power up.
  GB_CONST_POINTER(DeepTerm) terms;

  // From the reference's c to the view's centre, and from one column to the next.
  ScaledPair toCenter;
  ScaledPair perColumn;
  double centerColumn;
  double centerRow;
  // A delta below this might underflow in a step, and must be scaled. It is 0 if none can.
  double leastPlainNorm;
  double leastPlainExponent;
  int stepTerms;
  int startTerms;
  int degree;
  int anchorCount;
  // The formula is the conjugate of the polynomial that is described here.
  int conjugated;
  // It is z^2 + bz + k, with or without + c.
  int isSquare;
  int limit;
  // Set if the picture is upside down.
  int flips;
};

// A pixel on its way.
struct DeepOrbit {
  ScaledPair delta;
  uint waypoint;
  int time;
};

GB_END_NAMESPACE
