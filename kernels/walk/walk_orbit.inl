// Traces a walker's trial: with the slope up to its first hit, and then without it to the orbit's end. Where
// the caller cuts the steps into pieces makes no difference.
//
// It follows orbit/step.inl. The includer supplies `job`.

// An orbit that is being followed to its end.
struct Trail {
  OrbitState state;
  Real step;
  // Meeting this point again proves a cycle (Brent's method).
  Complex mark;
  Complex markPrevious;
  Real markStep;
  Real hitsAtMark;
  // Its escapeTime is 0 until the end.
  Fate fate;
};

struct Trial {
  // Until the first hit is found, the state, the slopes and firstHit are those of the current step.
  Walker walker;
  Real seekStart;
  // The last step at which to seek, or 0 once that is over.
  Real seekEnd;
  Trail trail;
};

GB_FN Mask isSeeking(GB_IN(Trial) trial) { return trial.seekEnd > Real(0); }
GB_FN Mask isRunning(GB_IN(Trail) trail) { return trail.fate.escapeTime == Real(0); }

GB_FN Real sizeOf(Complex z) { return abs(z.re) + abs(z.im); }
GB_FN Complex timesI(Complex z) { return complexOf(-z.im, z.re); }
GB_FN Real dotOf(Complex a, Complex b) { return fma(a.re, b.re, a.im * b.im); }

GB_FN Slope chooseSlope(Mask condition, GB_IN(Slope) yes, GB_IN(Slope) no) {
  Slope slope;
  slope.re = choose(condition, yes.re, no.re);
  slope.im = choose(condition, yes.im, no.im);
  return slope;
}

// Whether an offset from the centre is within that share of the box.
GB_FN Mask isWithinBox(GB_IN(Box) box, Complex offset, Real share) {
  return abs(dotOf(offset, fromPair(box.perAcross))) < share &&
         abs(dotOf(offset, fromPair(box.perUp))) < share;
}

GB_METHOD Complex offsetIn(GB_IN(Box) box, GB_IN(OrbitState) state) {
  return subtract(projected(job.setup.view, state.z, state.c), fromPair(box.center));
}

// By differences, so that any formula has one. It only scales the moves: an error in it costs speed, and not
// truth. A difference across a branch cut would be huge, so a steep one is tried on the other side too.
GB_METHOD Complex slopeByNudging(bool isStart, GB_IN(OrbitState) from, GB_IN(Drive) drive, Complex next,
                                 GB_IN(OrbitState) way) {
  Real size = sizeOf(way.z) + Real(1);
  if (remembers()) size = size + sizeOf(way.previous);
  Real nudge =
      (sizeOf(from.z) + sizeOf(drive.term) + smallestNormal()) * Real(kWide ? 1.5e-8 : 2.5e-4) / size;
  Complex gentlest = realComplex(infinity());
  Mask isSteep = size > Real(0);
  GB_NO_UNROLL for (int side = 0; side < 2 && anyOf(isSteep); ++side) {
    Drive nudged = drive;
    nudged.term = add(drive.term, scale(way.c, nudge));
    Complex moved = next;
    if (isStart) moved = startAt(nudged.term).z;
    Complex previous = from.previous;
    if (remembers()) previous = add(previous, scale(way.previous, nudge));
    if (!isStart) moved = pointAfter(add(from.z, scale(way.z, nudge)), previous, nudged);
    Complex change = scale(subtract(moved, next), Real(1) / nudge);
    gentlest = choose(isSteep && sizeOf(change) < sizeOf(gentlest), change, gentlest);
    isSteep = sizeOf(gentlest) > size * Real(16) && size < infinity();
    nudge = -nudge;
  }
  return gentlest;
}

// Of `next`, which is the start or the step from that state. `before` and `earlier` are of its two points.
GB_METHOD Slope slopeOfProgram(bool isStart, GB_IN(OrbitState) from, GB_IN(Drive) drive, Complex next,
                               GB_IN(Slope) before, GB_IN(Slope) earlier) {
  Slope slope = before;
  OrbitState way = stateOf(realComplex(Real(1)), before.re);
  if (kMayRemember) way.previous = earlier.re;
  // Each turn takes one column.
  GB_NO_UNROLL for (int column = 0; column < 2; ++column) {
    slope.re = slope.im;
    slope.im = slopeByNudging(isStart, from, drive, next, way);
    way = stateOf(timesI(way.c), slope.re);
    if (kMayRemember) way.previous = earlier.im;
  }
  return slope;
}

GB_FN Slope flatSlope() {
  Slope slope;
  slope.re = realComplex(Real(0));
  slope.im = slope.re;
  return slope;
}

GB_METHOD Slope slopeOfStart(GB_IN(OrbitState) start) {
  Slope slope;
  slope.re = fromPair(job.setup.dynamics.startTimesC);
  slope.im = timesI(slope.re);
  if (kPath != kProgram || job.setup.dynamics.startLength == 0) return slope;
  return slopeOfProgram(true, start, driveAt(start.c), start.z, slope, flatSlope());
}

GB_METHOD Slope slopeAfter(GB_IN(OrbitState) from, GB_IN(Drive) drive, Complex next, GB_IN(Slope) before,
                           GB_IN(Slope) earlier) {
  if (kPath == kProgram) return slopeOfProgram(false, from, drive, next, before, earlier);
  Complex z = from.z;
  Complex timesC = fromPair(job.setup.dynamics.timesC);
  Slope slope;
  if (kPath == kQuadratic) {
    slope.re = multiplyAdd(add(z, z), before.re, timesC);
    slope.im = timesI(slope.re);
    return slope;
  }
  Complex rate =
      scale(fromPair(GB_INDEXED(job).setup.dynamics.powers[polynomialDegree()]), Real(polynomialDegree()));
  for (int k = polynomialDegree() - 1; k > 0; --k)
    rate = multiplyAdd(rate, z, scale(fromPair(GB_INDEXED(job).setup.dynamics.powers[k]), Real(k)));
  slope.re = multiply(rate, before.re);
  slope.im = multiply(rate, before.im);
  slope.re.im = negateIf(job.setup.dynamics.conjugated != 0, slope.re.im);
  slope.im.im = negateIf(job.setup.dynamics.conjugated != 0, slope.im.im);
  slope.re = add(slope.re, timesC);
  slope.im = add(slope.im, timesI(timesC));
  return slope;
}

// The start is no point of the orbit, and does not end it.
GB_METHOD Mask goesOnFrom(GB_IN(OrbitState) state, Real step) { return goesOn(state) || step == Real(0); }

// From the walker's first hit, or from its start if that is step 0. An idle walker's trail has ended unlit.
GB_METHOD void beginTrail(GB_INOUT(Trail) trail, GB_IN(Walker) walker) {
  trail.state = walker.state;
  trail.step = walker.firstHit;
  trail.mark = walker.state.z;
  trail.markPrevious = walker.state.previous;
  trail.markStep = walker.firstHit;
  trail.fate.hits = select(isLit(walker) && walker.firstHit > Real(0), Real(1), Real(0));
  trail.hitsAtMark = trail.fate.hits;
  trail.fate.lastHit = walker.firstHit;
  trail.fate.escapeTime = select(
      isLit(walker), select(goesOnFrom(walker.state, walker.firstHit), Real(0), walker.firstHit), Real(1));
  trail.fate.period = Real(0);
  trail.fate.lastOffset = realComplex(Real(0));
}

GB_METHOD void arriveWhere(Mask condition, GB_INOUT(Walker) walker, GB_IN(OrbitState) state,
                           GB_IN(Slope) slope, GB_IN(Slope) previousSlope, Real step) {
  moveWhere(condition, walker.state, state);
  walker.slope = chooseSlope(condition, slope, walker.slope);
  if (remembers()) walker.previousSlope = chooseSlope(condition, previousSlope, walker.previousSlope);
  walker.firstHit = select(condition, step, walker.firstHit);
}

// Looks at up to that many points. A trial that finds no hit loses its weight. A skipped point is a hit too:
// its island may be the only way to a small Buddha that later points draw.
GB_METHOD void seekFirstHit(GB_INOUT(Trial) trial, GB_IN(Box) box, int steps) {
  Drive drive = driveAt(trial.walker.state.c);
  OrbitState state = trial.walker.state;
  Slope slope = trial.walker.slope;
  Slope previousSlope = trial.walker.previousSlope;
  Real step = trial.walker.firstHit;
  Mask seeks = isSeeking(trial);
  Mask hasMissed = seeks;
  GB_NO_UNROLL for (int taken = 0; taken < steps; ++taken) {
    Complex offset = offsetIn(box, state);
    if (anyOf(seeks && norm(offset) < Real(box.reachSquared))) {
      Mask isHit = seeks && step > Real(0) && isWithinBox(box, offset, Real(1));
      arriveWhere(isHit, trial.walker, state, slope, previousSlope, step);
      seeks = seeks && !isHit;
      hasMissed = hasMissed && !isHit;
    }
    seeks = seeks && step < trial.seekEnd && goesOnFrom(state, step);
    if (!anyOf(seeks)) break;
    OrbitState before = state;
    advance(state, drive);
    Slope after = slopeAfter(before, drive, state.z, slope, previousSlope);
    if (remembers()) previousSlope = slope;
    slope = after;
    step = step + Real(1);
  }
  arriveWhere(seeks, trial.walker, state, slope, previousSlope, step);
  trial.walker.weight = select(hasMissed && !seeks, Real(0), trial.walker.weight);
  trial.seekEnd = select(seeks, trial.seekEnd, Real(0));
}

// Ends the trails that have passed the limit or come back to their mark, and moves the others' marks on.
GB_METHOD Mask endRun(GB_INOUT(Trail) trail, Mask runs) {
  Real limit = Real(job.setup.counting.limit);
  Real lap = trail.step - trail.markStep;
  // A cycle's hits are known only from a lap that is neither skipped nor cut by the limit.
  Mask isCycle = runs && repeats(trail.state, trail.mark, trail.markPrevious) && trail.step < limit &&
                 Real(job.setup.counting.skip * job.setup.counting.anti) <= trail.markStep;
  if (anyOf(isCycle)) {
    Real lapHits = trail.fate.hits - trail.hitsAtMark;
    Mask lights = isCycle && lapHits > Real(0);
    trail.fate.hits =
        select(lights, fma(lapHits, (limit - trail.step) / lap, trail.fate.hits), trail.fate.hits);
    trail.fate.lastHit = select(lights, trail.step, trail.fate.lastHit);
    trail.fate.period = select(lights, lap, trail.fate.period);
    trail.step = select(isCycle, limit + Real(1), trail.step);
  }
  Mask marks = trail.markStep < lap + lap;
  trail.mark = choose(marks, trail.state.z, trail.mark);
  if (remembers()) trail.markPrevious = choose(marks, trail.state.previous, trail.markPrevious);
  trail.markStep = select(marks, trail.step, trail.markStep);
  trail.hitsAtMark = select(marks, trail.fate.hits, trail.hitsAtMark);
  return runs && trail.step <= limit;
}

// Cheap steps are taken several at a time, before the loop looks whether any orbit is left.
GB_MEMBER_CONSTANT int kStepsInARow = kPath == kQuadratic || kPath == kRealCubic ? 3 : 1;

// `isPlain` is a compile-time constant, and says that the view is not tilted and the mode is not anti.
GB_METHOD Mask takeRun(GB_INOUT(Trail) trail, GB_IN(Box) box, GB_IN(Drive) drive, Mask runs, bool isPlain) {
  OrbitState state = trail.state;
  Real step = trail.step;
  Real hits = trail.fate.hits;
  GB_NO_UNROLL for (int taken = 0; taken < kTrailRun && anyOf(runs); taken += kStepsInARow) {
    GB_UNROLL for (int inRow = 0; inRow < kStepsInARow; ++inRow) {
      advance(state, drive);
      step = select(runs, step + Real(1), step);
      Complex offset = isPlain ? subtract(state.z, fromPair(box.center)) : offsetIn(box, state);
      Mask isNear = runs && norm(offset) < Real(box.reachSquared);
      hits = select(isNear, hits + Real(1), hits);
      if (!isPlain) trail.fate.lastOffset = choose(isNear, offset, trail.fate.lastOffset);
      runs = runs && goesOn(state);
    }
  }
  Mask counts = hits > trail.fate.hits;
  trail.fate.hits = select(counts, hits, trail.fate.hits);
  trail.fate.lastHit = select(counts, lesser(step, Real(job.setup.counting.limit)), trail.fate.lastHit);
  moveTo(trail.state, state);
  trail.step = step;
  return runs;
}

// Takes up to that many runs of steps.
GB_METHOD void follow(GB_INOUT(Trail) trail, GB_IN(Box) box, int runCount) {
  Drive drive = driveAt(trail.state.c);
  Mask ran = isRunning(trail);
  Mask runs = ran;
  GB_NO_UNROLL for (int run = 0; run < runCount && anyOf(runs); ++run) {
    if (kPath != kProgram && job.setup.view.tilted == 0 && job.setup.counting.anti == 0) {
      runs = takeRun(trail, box, drive, runs, true);
    } else {
      runs = takeRun(trail, box, drive, runs, false);
    }
    runs = endRun(trail, runs);
  }
  trail.fate.escapeTime =
      select(ran && !runs, lesser(trail.step, Real(job.setup.counting.limit + 1)), trail.fate.escapeTime);
}
