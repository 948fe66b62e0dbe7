// Replays an orbit that a channel takes into the histogram, and tells the sampler of it.
//
// The includer supplies `Counters`, a place in the histogram, with countersFrom() and addToCounter().

GB_FN bool isLearning(GB_IN(Orbit) orbit) { return (orbit.tag & kLearning) != 0U; }
GB_METHOD Band bandOf(GB_IN(Orbit) orbit) {
  return GB_INDEXED(job).setup.counting.bands[(orbit.tag >> kBandShift) & kBandBits];
}

// Most views are untilted, and have a film that is small enough for the simplest layout.
GB_METHOD bool isPlainView() {
  return job.setup.view.tilted == 0 && job.setup.view.mirror != kMirrorBoth &&
         (job.setup.view.tileShift | job.setup.counters.halfBufferShift) == 0U;
}

// Where an orbit's points go.
struct Brush {
  Counters counters;
  // Set if counterOf() must be asked for each point.
  bool findsHalfBuffer;
};

GB_METHOD void paintPoint(GB_INOUT(Orbit) orbit, GB_IN(Brush) brush, Complex point, bool isPlain) {
  Spot spot = spotOf(job.setup.view, point);
  if (!both(isInView(job.setup.view, spot), orbit.k > job.setup.counting.skip || kAnti)) return;
  int visits = kAnti ? visitsOf(job.setup.counting, orbit.k, orbit.end - orbit.period, orbit.period) : 1;
  uint pixel = pixelIndex(job.setup.view.rowStride, isPlain ? 0U : job.setup.view.tileShift, uint(spot.row),
                          uint(spot.column));
  GB_INDEX counter = counterOf(job.setup.counters, pixel, !isPlain && brush.findsHalfBuffer);
  if (kSpectrum) {
    Real place = placeInSpectrum(job.setup.spectrum, orbit.state.c, orbit.moves, Real(orbit.k),
                                 Real(orbit.escapeTime));
    counter += GB_INDEX(uint(layerAt(place, ditherAt(orbit.state.c), Real(orbit.k)))) *
               planeCounters(job.setup.counters);
  }
  addToCounter(brush.counters, counter, shifted(uint(visits), orbit.tag & kWeightShiftBits));
  orbit.hits += float(visits);
}

// `isPlain` and `isKept` are compile-time constants. Returns whether the orbit is still within the radius.
GB_METHOD bool paintSteps(GB_INOUT(Orbit) orbit, GB_IN(Brush) brush, int last, bool isPlain, bool isKept) {
  Drive drive = driveAt(orbit.state.c);
  bool within = true;
  GB_NO_UNROLL do {
    Complex before = orbit.state.z;
    if (isKept) orbit.state.z = keptPoint(orbit.k);
    if (!isKept) advance(orbit.state, drive);
    if (kSpectrum) noteMove(orbit.moves, before, orbit.state.z);
    ++orbit.k;
    Complex point = isPlain ? mirrored(job.setup.view, orbit.state.z)
                            : plotted(job.setup.view, orbit.state.z, orbit.state.c);
    paintPoint(orbit, brush, point, isPlain);
    if (!isPlain && job.setup.view.mirror == kMirrorBoth) paintPoint(orbit, brush, conjugate(point), isPlain);
    within = kAnti || isKept || goesOn(orbit.state);
  }
  while (both(within, orbit.k < last));
  return within;
}

// Replays at least one step, and at most to `last`. Returns whether the orbit has more.
GB_METHOD bool replayTo(GB_INOUT(Orbit) orbit, int plane, int last, bool isKept) {
  bool odd = (orbit.tag & kOddPass) != 0U;
  Brush brush;
  brush.findsHalfBuffer = odd && job.setup.counters.halfBufferShift != 0U;
  brush.counters =
      countersFrom(GB_INDEX(uint(plane)) * planeCounters(job.setup.counters) +
                   (odd && !brush.findsHalfBuffer ? pixelCounters(job.setup.counters) : GB_INDEX(0)));
  bool within = true;
  if (!kSpectrum && isPlainView()) {
    within = paintSteps(orbit, brush, last, true, isKept);
  } else {
    within = paintSteps(orbit, brush, last, false, isKept);
  }
  return both(within, orbit.k < orbit.end);
}

GB_METHOD float worthOf(GB_IN(Orbit) orbit, int plane) {
  return hitWorth(GB_INDEXED(job).scoring.planeWorth[plane], orbit.k);
}

GB_METHOD void tallySteps(GB_IN(Orbit) orbit, int steps) {
  GB_ATOMIC_ADD_WIDE(GB_AT(job, tallies, orbit.tag >> kCellShift).steps, shifted(uint(steps), 0U));
}

GB_METHOD void tallyScore(GB_IN(Orbit) orbit, float score) {
  GB_ATOMIC_ADD_WIDE(GB_AT(job, tallies, orbit.tag >> kCellShift).score, wholePart(score * kScoreUnit));
}

GB_METHOD void tallyNearness(GB_IN(Orbit) orbit, float worth) {
  uint cell = orbit.tag >> kCellShift;
  uint bits = floatBitsToUint(float(nearness(job.setup.view, Real(worth), orbit.nearest)));
  GB_ATOMIC_ADD_WIDE(GB_AT(job, tallies, cell).nearnessSum, shifted(bits, 0U));
  GB_ATOMIC_MAX(GB_AT(job, tallies, cell).nearnessPeak, bits);
  GB_ATOMIC_ADD(GB_AT(job, tallies, cell).taken, 1U);
}

// For a replay that has ended. Its trace's steps are tallied here too, which saves an atomic.
GB_METHOD void tallyReplay(GB_IN(Orbit) orbit, int plane) {
  uint cell = orbit.tag >> kCellShift;
  float hits = orbit.hits;
  GB_ATOMIC_ADD_WIDE(GB_AT(job, tallies, cell).steps,
                     wholePart(float(orbit.k) + hits * job.scoring.stepsPerHit));
  if (hits == 0.0F) return;
  tallyScore(orbit, orbitScore(worthOf(orbit, plane), hits, job.scoring.distinctHits, job.scoring.mostHits));
  uint stripe = (warp() * kWarpLanes + lane()) % kLightStripes;
  GB_ATOMIC_ADD_WIDE(GB_AT(job, light, uint(plane) * kLightStripes + stripe),
                     shifted(uint(hits), orbit.tag & kWeightShiftBits));
}
