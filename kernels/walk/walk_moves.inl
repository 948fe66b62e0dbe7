// A walker's moves: how each is proposed, and when it is accepted. It follows walk_islands.inl.

// A fresh sample from the walker's cell. It replaces the walker by its share of the worth drawn so far.
GB_MEMBER_CONSTANT int kDraw = 0;
// A Metropolis jump within the box.
GB_MEMBER_CONSTANT int kJump = 1;
// The three moves of a descent. A jump into the next box gives a child. The walker itself is kept only if it
// lights that box already, and no jump back up is accepted: the children stand for the orbits that have one.
GB_MEMBER_CONSTANT int kJumpDown = 2;
GB_MEMBER_CONSTANT int kEnter = 3;
GB_MEMBER_CONSTANT int kJumpUp = 4;

GB_METHOD int kindOfMove(uint move) {
  uint left = job.stage.endMove - move;
  if (job.stage.task == kSurvey) return left == 1U ? kEnter : kDraw;
  return job.stage.task == kDescend && left <= kDescentMoves ? kJumpUp + 1 - int(left) : kJump;
}

// Where a move's trial is traced, and where its walker is.
GB_METHOD Box boxAhead(int kind) {
  if (kind == kJumpDown || kind == kEnter) return job.stage.nextBox;
  return job.stage.box;
}
GB_METHOD Box boxBehind(int kind) {
  if (kind == kJumpUp) return job.stage.nextBox;
  return job.stage.box;
}

// The point that a long jump aims, from the centre of `box`. An orbit that spirals into the box enters it
// anywhere, but gives its light where it ends.
GB_METHOD Complex aimedOffset(GB_IN(Walker) walker, GB_IN(Box) own, GB_IN(Box) box) {
  Complex first = offsetIn(box, walker.state);
  if (job.setup.counting.anti == 0) return first;
  Real left = Real(job.setup.counting.limit) - walker.firstHit;
  Mask spiralsIn = walker.fate.hits > Real(1) && walker.fate.hits * walker.firstHit > left + left;
  return choose(spiralsIn, add(walker.fate.lastOffset, subtract(fromPair(own.center), fromPair(box.center))),
                first);
}

// False if the slope has overflowed. A descent's two jumps use the smaller box, so that they are reversible.
GB_METHOD Mask isResolved(int kind, GB_IN(Slope) slope) {
  return sizeOf(slope.re) + sizeOf(slope.im) <
         Real(kind == kJump ? job.stage.box.steepestSlope : job.stage.nextBox.steepestSlope);
}

GB_FN Mask isShort(int kind, GB_IN(Dice) dice) { return dice.reach * Real(kind == kJump ? 1 : 0) > Real(0); }

// A jump may change the step of the first hit, up to here. Among orbits that escape, a long jump that misses
// its own step rarely finds another, so it does not seek on.
GB_METHOD Real latestHitAfter(int kind, Mask isShortMove, Real firstHit) {
  Real later = fma(firstHit, Real(2), Real(8));
  if (kind != kJump || job.setup.counting.anti != 0) return later;
  return select(isShortMove, later, firstHit);
}

GB_METHOD Mask isInRegion(Complex c) {
  return isInRange(c.re - Real(job.setup.region.corner.re), Real(job.setup.region.size.re)) &&
         isInRange(c.im - Real(job.setup.region.corner.im), Real(job.setup.region.size.im));
}

// Takes the weight of a sample that needs no tracing to be refused.
GB_METHOD Real weightIfWorthTracing(Complex c, Real weight) {
  Mask isWorthIt = isInRegion(c);
  if (job.setup.counting.mandelbrot != 0 && job.setup.counting.anti == 0)
    isWorthIt = isWorthIt && !isInMainBulbs(c);
  return select(isWorthIt, weight, Real(0));
}

// In place, since a bundle of walkers is slow to copy. Its fate is set when it is judged.
GB_METHOD void restart(GB_INOUT(Walker) started, Real number, Complex c, Real weight) {
  started.state = startAt(c);
  started.slope = slopeOfStart(started.state);
  started.previousSlope = flatSlope();
  started.firstHit = Real(0);
  started.weight = weightIfWorthTracing(c, weight);
  started.number = number;
}

GB_METHOD void beginSeeking(GB_INOUT(Trial) trial, Real end) {
  trial.seekStart = trial.walker.firstHit;
  trial.seekEnd = select(isLit(trial.walker), lesser(end, Real(job.setup.counting.limit)), Real(0));
}

// Most draws are dropped, so they only count their hits. The one that is kept finds its slope by kEnter.
GB_METHOD void proposeDraw(GB_INOUT(Trial) trial, GB_IN(Walker) walker, Complex c, Real weight) {
  restart(trial.walker, walker.number, c, weight);
  beginSeeking(trial, Real(0));
}

GB_METHOD void proposeEntry(GB_INOUT(Trial) trial, GB_IN(Walker) walker) {
  trial.walker = walker;
  trial.walker.weight = walker.weight * Real(job.stage.shrinking);
  beginSeeking(trial, walker.fate.lastHit);
}

// For a jump up, `trial` comes in as the entry left it. For the others it may hold anything.
GB_METHOD void proposeJump(int kind, GB_INOUT(Trial) trial, GB_IN(Walker) walker, GB_IN(Dice) dice) {
  Box box = boxAhead(kind);
  Mask isShortMove = isShort(kind, dice);
  Complex aim = add(scale(fromPair(box.across), dice.aim.re), scale(fromPair(box.up), dice.aim.im));
  Complex offset = aimedOffset(walker, boxBehind(kind), box);
  Complex change = choose(isShortMove, scale(aim, dice.reach), subtract(aim, offset));
  Slope slope = plottedSlope(walker);
  Mask movesC = isResolved(kind, slope);
  Mask isOnSliver = movesC && isSliver(slope, walker.firstHit);
  // Moving z alone cannot reach a walker of the wider box whose first hit there was an earlier one.
  Mask isBarred = !movesC && walker.firstHit > (kind == kJumpUp ? trial.seekStart : infinity());

  Complex cChange = add(scale(fromPair(job.stage.cPerMove[0]), change.re),
                        scale(fromPair(job.stage.cPerMove[1]), change.im));
  Complex zChange = add(scale(fromPair(job.stage.zPerMove[0]), change.re),
                        scale(fromPair(job.stage.zPerMove[1]), change.im));
  Complex c =
      add(walker.state.c,
          choose(movesC, solved(slopeForMove(slope, isOnSliver, isShortMove, dice), change), cChange));
  if (anyOf(isOnSliver)) isBarred = bendMove(c, walker, slope, isOnSliver) || isBarred;
  restart(trial.walker, walker.number, c, select(isBarred, Real(0), walker.weight));
  OrbitState moved = walker.state;
  moved.z = add(moved.z, zChange);
  moveWhere(!movesC, trial.walker.state, moved);
  trial.walker.slope.re = choose(movesC, trial.walker.slope.re, realComplex(infinity()));
  trial.walker.firstHit = select(movesC, Real(0), walker.firstHit);
  beginSeeking(trial, select(movesC, latestHitAfter(kind, isShortMove, walker.firstHit), walker.firstHit));
}

// The chance of proposing the way back, over that of the way here, apart from the boxes' areas.
GB_METHOD Real hastingsRatio(int kind, GB_IN(Walker) from, GB_IN(Walker) to, GB_IN(Dice) dice) {
  Box box = boxBehind(kind);
  Mask wasShort = isShort(kind, dice);
  Slope before = plottedSlope(from);
  Slope after = plottedSlope(to);
  Mask movedC = isResolved(kind, before);
  Mask canReturn = isResolved(kind, after) && from.firstHit <= latestHitAfter(kind, wasShort, to.firstHit);
  Complex cBack = subtract(from.state.c, to.state.c);
  Complex pointBack = projected(job.setup.view, subtract(from.state.z, to.state.z), cBack);
  Real crowding = Real(1);
  Mask wasOnSliver = isSliver(before, from.firstHit);
  Mask isOnSliver = isSliver(after, to.firstHit);
  if (anyOf(wasOnSliver || isOnSliver)) {
    Real ofWayHere = select(wasOnSliver, crowdingOf(before, after), Real(1));
    crowding = select(isOnSliver, crowdingOf(after, before), Real(1)) / ofWayHere;
    canReturn =
        canReturn && ofWayHere > Real(0) && (from.firstHit == to.firstHit || !(wasOnSliver || isOnSliver));
    cBack = choose(isOnSliver, straightened(after, cBack, pointBack), cBack);
  }
  before = slopeForMove(before, wasOnSliver, wasShort, dice);
  after = slopeForMove(after, isOnSliver, wasShort, dice);
  Complex back = choose(movedC, times(after, cBack), pointBack);
  Complex offset = aimedOffset(to, boxAhead(kind), box);
  Mask isAimedAt =
      isWithinBox(box, choose(wasShort, back, add(back, offset)), select(wasShort, dice.reach, Real(1)));
  Real ratio =
      select(movedC, select(canReturn, crowding * abs(determinantOf(after) / determinantOf(before)), Real(0)),
             Real(1));
  return select(isAimedAt, ratio, Real(0));
}

GB_METHOD Real worthOfWalker(GB_IN(Walker) walker) {
  return select(isLit(walker), worthOf(GB_INDEXED(job).setup.counting, GB_INDEXED(job).stage, walker.fate),
                Real(0));
}

// For a trial that has been traced to its end. It gets the weight that it would have as a walker, or none if
// it is refused. Returns the weight that the walker has if it stays where it is.
GB_METHOD Real judge(int kind, GB_INOUT(Trial) trial, GB_IN(Walker) walker, GB_IN(Dice) dice) {
  trial.walker.fate = trial.trail.fate;
  Real worthBefore = worthOfWalker(walker);
  Real worthAfter = worthOfWalker(trial.walker);
  if (kind == kEnter) {
    trial.walker.weight = select(worthAfter > Real(0), trial.walker.weight, Real(0));
    return Real(0);
  }
  Real held = walker.weight * worthBefore;
  if (kind == kDraw) {
    Real drawn = trial.walker.weight * worthAfter;
    trial.walker.weight = select(dice.chance * (held + drawn) < drawn, (held + drawn) / worthAfter, Real(0));
    return select(held > Real(0), (held + drawn) / worthBefore, Real(0));
  }
  Mask isAccepted = dice.chance * worthBefore < worthAfter * hastingsRatio(kind, walker, trial.walker, dice);
  trial.walker.weight = select(isAccepted, walker.weight * (worthBefore / worthAfter), Real(0));
  return select(isAccepted, kind == kJumpUp ? Real(0) : walker.weight, walker.weight);
}

// Whether an accepted trial takes the walker's place.
GB_FN bool replaces(int kind) { return kind != kJumpDown && kind != kJumpUp; }

// What a walker adds to the counter of each hit, for each move that it stays. A scout adds nothing.
GB_METHOD Real countsOf(GB_IN(Walker) walker, Real dither) {
  Real counts = lesser(floor(fma(walker.weight, Real(job.stage.countsPerWeight), dither)), Real(kMostCounts));
  return select(isLit(walker) && planeOfFate(GB_INDEXED(job).setup.counting, walker.fate) > Real(-1), counts,
                Real(0));
}
