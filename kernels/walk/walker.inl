// A walker: one orbit that lights a box, as the host, the vectors and the GPUs hold it. All its parts are
// `Real`, so that vectors can move them alike. Steps and counts are whole numbers.

// The derivatives of z by the real and the imaginary part of c, since conj and abs are not analytic.
struct Slope {
  Complex re;
  Complex im;
};

// What an orbit does from its first point in the box on.
struct Fate {
  // Those in the circle around the box. They only steer the walkers, so that is near enough.
  Real hits;
  // A replay has to go this far.
  Real lastHit;
  // One past the limit, if it stays.
  Real escapeTime;
  // If not 0, the steps up to lastHit end with one lap of a cycle that is this long and lights the box.
  Real period;
  // In anti mode: where the last hit is, from the box's centre.
  Complex lastOffset;
};

struct Walker {
  // At the first hit. An infinite slope says that z has been moved by itself, and no longer follows from c.
  OrbitState state;
  Slope slope;
  // Of the z before, where that is remembered.
  Slope previousSlope;
  Real firstHit;
  Fate fate;
  // The area of c that it stands for, over the box's area. A walker with none is idle.
  Real weight;
  // Its place in the population, which picks its random numbers.
  Real number;
};

GB_FN Mask isLit(GB_IN(Walker) walker) { return walker.weight > Real(0); }

// Walkers visit orbits in proportion to this, and their weights cancel it. For a given time, the noise is
// least if it grows as the root of an orbit's variance: as the root of its hits, or as their number where a
// cycle piles them on a few pixels.
GB_FN Real worthOf(GB_IN(Counting) counting, GB_IN(WalkStage) stage, GB_IN(Fate) fate) {
  Real worth = Real(stage.bandWorth[0]);
  for (int band = 0; counting.bands[band].end < counting.limit; ++band)
    worth = select(fate.escapeTime > Real(counting.bands[band].end), Real(stage.bandWorth[band + 1]), worth);
  Mask isSeen = fate.lastHit > Real(counting.skip);
  worth = select(isSeen, worth, Real(stage.skippedWorth));
  Real hits = select(fate.hits < Real(kEvenHits), Real(kEvenHits), fate.hits);
  worth = select(fate.escapeTime > Real(counting.limit),
                 select(isSeen, Real(stage.stayingWorth) * lesser(hits, Real(kMostStayingHits)), Real(0)),
                 worth * sqrt(lesser(hits, Real(stage.mostHits))));
  return select(fate.escapeTime < Real(stage.leastEscapeTime) || fate.hits == Real(0), Real(0), worth);
}

GB_FN Real planeOfFate(GB_IN(Counting) counting, GB_IN(Fate) fate) {
  Real plane = Real(counting.bands[0].plane);
  for (int band = 0; counting.bands[band].end < counting.limit; ++band)
    plane =
        select(fate.escapeTime > Real(counting.bands[band].end), Real(counting.bands[band + 1].plane), plane);
  return plane;
}

// How often a cycle repeats that step's point within the limit. Adding a half guards against rounding down.
GB_FN Real visitsAt(GB_IN(Counting) counting, Real step, Real lastHit, Real period) {
  Real laps = floor((Real(counting.limit) - step + Real(0.5)) / period) + Real(1);
  return select(step > lastHit - period, select(laps > Real(0), laps, Real(0)), Real(1));
}

// The random numbers of one move.
struct Dice {
  // Where it aims, from -1 to 1 along each side.
  Complex aim;
  // The share of the box that a short move may cross, or 0 for a move that aims at the whole box.
  Real reach;
  // From 0 to about 2, since no one value suits all folds. See slopeForMove().
  Real steadying;
  // From 0 to 1. It decides whether the move is accepted.
  Real chance;
};
