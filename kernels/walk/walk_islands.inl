// The shape of a walker's island, and the way across it. It follows walk_orbit.inl.
//
// An island is a patch of c that one step of the orbit maps onto a box. The slope at a walker's first hit
// gives it as a parallelogram. Under a caustic it is a sliver, so long and curved that a straight move leaves
// it.

GB_FN Complex times(GB_IN(Slope) slope, Complex dc) {
  return add(scale(slope.re, dc.re), scale(slope.im, dc.im));
}
GB_FN Real determinantOf(GB_IN(Slope) slope) {
  return fnma(slope.re.im, slope.im.re, slope.re.re * slope.im.im);
}

// The change of c that gives this change of the point.
GB_FN Complex solved(GB_IN(Slope) slope, Complex change) {
  return scale(complexOf(fnma(change.im, slope.im.re, change.re * slope.im.im),
                         fnma(slope.re.im, change.re, slope.re.re * change.im)),
               Real(1) / determinantOf(slope));
}

// How the plotted point moves with c.
GB_METHOD Slope plottedSlope(GB_IN(Walker) walker) {
  Slope slope;
  slope.re = projected(job.setup.view, walker.slope.re, realComplex(Real(1)));
  slope.im = projected(job.setup.view, walker.slope.im, complexOf(Real(0), Real(1)));
  return slope;
}

// Whether the island is thin, and its first hit early enough to trace again and again. z^2 + c keeps angles,
// so it has no slivers unless the view is tilted.
GB_METHOD Mask isSliver(GB_IN(Slope) slope, Real firstHit) {
  if (kPath == kQuadratic && job.setup.view.tilted == 0) return firstHit < Real(0);
  return firstHit <= Real(kLatestSliver) &&
         abs(determinantOf(slope)) * Real(kLeastSliverAspect) < norm(slope.re) + norm(slope.im);
}

struct Crossing {
  // The axis of c that is more nearly across a sliver.
  Complex axis;
  // Its dot product with a change of the plotted point is the move along that axis that comes nearest to it.
  Complex perChange;
};

GB_FN Crossing crossingOf(GB_IN(Slope) slope) {
  Mask isSteeperInRe = norm(slope.im) < norm(slope.re);
  Complex steeper = choose(isSteeperInRe, slope.re, slope.im);
  Crossing crossing;
  crossing.axis = choose(isSteeperInRe, realComplex(Real(1)), complexOf(Real(0), Real(1)));
  crossing.perChange = scale(steeper, Real(1) / norm(steeper));
  return crossing;
}

// Bends a straight move to `c` along the walker's sliver: c is shifted across it, until the first hit is as
// far across as the slope foretold (the chord method). Returns whether it failed to get there.
GB_METHOD Mask bendMove(GB_INOUT(Complex) c, GB_IN(Walker) walker, GB_IN(Slope) slope, Mask isBent) {
  Crossing crossing = crossingOf(slope);
  Complex foretold =
      add(offsetIn(job.stage.nextBox, walker.state), times(slope, subtract(c, walker.state.c)));
  Mask bends = isBent;
  Real miss = infinity();
  // The square of the shift that crosses the box.
  Real width = Real(job.stage.nextBox.reachSquared) * norm(crossing.perChange);
  GB_NO_UNROLL for (int turn = 0; turn < kMostBends && anyOf(bends); ++turn) {
    Drive drive = driveAt(c);
    OrbitState state = startAt(c);
    OrbitState hit = state;
    GB_NO_UNROLL for (int step = 1; anyOf(bends && Real(step) <= walker.firstHit); ++step) {
      advance(state, drive);
      hit.z = choose(Real(step) == walker.firstHit, state.z, hit.z);
    }
    Real shift = dotOf(subtract(foretold, offsetIn(job.stage.nextBox, hit)), crossing.perChange);
    Mask closesIn = shift * shift * Real(4) < miss;
    c = choose(bends, add(c, scale(crossing.axis, shift)), c);
    miss = select(bends, shift * shift, miss);
    bends = bends && closesIn && miss > width * Real(1e-8);
  }
  return isBent && !(miss * Real(64) < width);
}

// The straight move that bendMove() makes into `cChange`, which gives that change of the point.
GB_FN Complex straightened(GB_IN(Slope) slope, Complex cChange, Complex change) {
  Crossing crossing = crossingOf(slope);
  return add(cChange,
             scale(crossing.axis, dotOf(subtract(change, times(slope, cChange)), crossing.perChange)));
}

// How much bending crowds the moves that end at `slopeThere`. It is 0 where that is so different that
// bendMove() might find the way there and not back.
GB_FN Real crowdingOf(GB_IN(Slope) slope, GB_IN(Slope) slopeThere) {
  Crossing crossing = crossingOf(slope);
  Real crowding = dotOf(times(slopeThere, crossing.axis), crossing.perChange);
  return select(crowding > Real(0.75) && crowding * Real(0.75) < Real(1), crowding, Real(0));
}

// Beside a fold the slope is nearly singular, and its parallelogram far longer than the island. So a move
// goes by a slope whose lesser singular value is raised by a share of the greater. Half of the short moves
// take a large share, and keep to the caustic.
GB_METHOD Slope slopeForMove(GB_IN(Slope) slope, Mask isOnSliver, Mask isShortMove, GB_IN(Dice) dice) {
  Real share = select(isOnSliver, dice.steadying * Real(job.stage.sliverThinness), Real(0));
  share = select(isShortMove && dice.steadying > Real(0.5), Real(0.25), share);
  share = select(determinantOf(slope) < Real(0), -share, share);
  Slope steady;
  steady.re = subtract(slope.re, scale(timesI(slope.im), share));
  steady.im = add(slope.im, scale(timesI(slope.re), share));
  return steady;
}
