// The map from an orbit's point to a counter of the histogram.
#pragma once

#include "kernels/orbit/dynamics.h"

GB_BEGIN_NAMESPACE

GB_CONSTANT int kMirrorNone = 0;
// A point counts once, above the real axis: its image is out of view, or is folded in when the film is read.
GB_CONSTANT int kMirrorUpper = 1;
// A point counts on both sides of the real axis.
GB_CONSTANT int kMirrorBoth = 2;

GB_TEMPLATE struct Projection {
  // What each of z.re, z.im, c.re and c.im adds to the plotted point, if tilted.
  GB_OF(Pair) tilt[4];
  GB_OF(Pair) center;
  // Pixels per unit of the point's real and imaginary offset from the centre, and the centre's own place.
  GB_OF(Pair) toColumn;
  GB_OF(Pair) toRow;
  Scalar centerColumn;
  Scalar centerRow;
  Scalar columns;
  Scalar rows;
  // No point further than this from the centre is in view.
  Scalar reachSquared;
  // 1 / the squared radius of a disc with the view's area.
  Scalar perRadiusSquared;
  int tilted;
  int mirror;
  // Set for a view that most orbits miss. Tracing then notes how near each orbit comes.
  int watchesDistance;
  // See pixelIndex().
  uint rowStride;
  uint tileShift;
  uint padding;
};

GB_END_NAMESPACE
