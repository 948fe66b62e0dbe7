// What a tracer needs to know of a scene, in one precision.
#pragma once

#include "kernels/orbit/counters.h"
#include "kernels/orbit/projection.h"
#include "kernels/orbit/sampling.h"
#include "kernels/orbit/spectrum.h"

GB_BEGIN_NAMESPACE

// Floats are so few that long orbits close into false cycles and lose their light: 0.02% of it between 10^3
// and 10^4 steps, but 12% between 10^5 and 10^6. With automatic precision an orbit goes on in double from
// here. Starting it again in double would be wrong: it would often turn out short, and no short one would
// turn out long.
GB_CONSTANT int kPromotionStep = 16950;

// Escape times above the last band's end and up to this one's.
struct Band {
  int end;
  // -1 if no channel takes them.
  int plane;
};

// Which orbits and points count.
struct Counting {
  Band bands[kMaxBands + 1];
  // The last band's end.
  int limit;
  int skip;
  // Set if the orbits that stay are counted, in plane 0.
  int anti;
  // Set if isInMainBulbs() proves that an orbit stays.
  int mandelbrot;
  // Set if orbits go on in double after kPromotionStep.
  int promotes;
  int padding;
};

GB_TEMPLATE struct TraceSetup {
  GB_OF(Dynamics) dynamics;
  GB_OF(Projection) view;
  GB_OF(SampledRegion) region;
  Counting counting;
  CounterLayout counters;
  // Its layers are the histogram's planes, and the bands all have plane 0.
  SpectrumScale spectrum;
};

GB_TEMPLATE struct EscapeSetup {
  GB_OF(Dynamics) dynamics;
  GB_OF(Pair) center;
  // The step in the plane from one column to the next.
  GB_OF(Pair) perColumn;
  // The column and row whose point is the centre.
  GB_OF(Pair) centerSpot;
  int limit;
  int mandelbrot;
  // If not set, the smooth value is the escape time.
  int hasDegree;
  // Set if the picture is upside down.
  int flips;
};

// The plane for an escape time of at most the limit.
GB_FN int planeOf(GB_IN(Counting) counting, int escapeTime) {
  int band = 0;
  while (counting.bands[band].end < escapeTime) ++band;
  return counting.bands[band].plane;
}

// How often the point of step k is counted for an orbit that stays. If `period` is not 0, the orbit was found
// to repeat with it after step `loopStart`, and only one lap is drawn.
GB_FN int visitsOf(GB_IN(Counting) counting, int k, int loopStart, int period) {
  if (period == 0 || k <= loopStart) return k > counting.skip ? 1 : 0;
  int upToLimit = (counting.limit - k) / period + 1;
  int skipped = k <= counting.skip ? (counting.skip - k) / period + 1 : 0;
  return upToLimit > skipped ? upToLimit - skipped : 0;
}

GB_END_NAMESPACE
