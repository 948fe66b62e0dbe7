// One warp of the walkers' kernel. Each lane takes a walker through all the moves of a stage, a few steps at
// a turn, so that the lanes meet again soon. When the launch's budget is spent, a lane is kept for the next.
//
// The includer supplies storedWalker(), storedLane(), countersFrom() and addToCounter().

GB_METHOD Dice diceFor(GB_IN(Walker) walker, uint move) {
  return diceOf(dealOf(job.stage, uint(walker.number), move), uint(walker.number));
}

GB_METHOD void propose(GB_INOUT(WalkLane) self) {
  Walker walker = storedWalker(self.place);
  uint number = uint(walker.number);
  int kind = kindOfMove(self.move);
  if (kind == kDraw) {
    uint index = cellOfWalker(job.stage.halfCount, number);
    Cell cell = GB_AT(job, cells, index < job.stage.cellCount ? index : 0U);
    proposeDraw(self.trial, walker, drawOf(job.setup.region, job.stage, number, self.move, cell),
                index < job.stage.cellCount ? drawWeightOf(job.stage, cell) : Real(0));
  } else if (kind == kEnter) {
    proposeEntry(self.trial, walker);
  } else {
    proposeJump(kind, self.trial, walker, diceFor(walker, self.move));
  }
  self.phase = kSeeking;
}

GB_METHOD void beginPainting(GB_INOUT(WalkLane) self) {
  self.trial.trail.state = storedWalker(self.place).state;
  self.trial.trail.step = storedWalker(self.place).firstHit;
  self.phase = kPainting;
  if (!needsMoves(job.setup.spectrum)) return;
  // A walker keeps no points from before its first hit, so they are traced again.
  self.trial.trail.state = startAt(self.trial.trail.state.c);
  self.trial.trail.step = Real(0);
  self.moves = movesFrom(realComplex(Real(0)));
}

GB_METHOD bool isUnpainted(GB_IN(WalkLane) self) {
  return self.stayed > 0U && job.stage.countsPerWeight > Real(0);
}

GB_METHOD void conclude(GB_INOUT(WalkLane) self) {
  Walker walker = storedWalker(self.place);
  int kind = kindOfMove(self.move);
  Real weight = judge(kind, self.trial, walker, diceFor(walker, self.move));
  if (weight != walker.weight) storedWalker(self.place).weight = weight;
  if (kind == kJumpDown) storedWalker(job.walkerCount + self.place) = self.trial.walker;
  if (!replaces(kind)) self.trial.walker.weight = Real(0);
  if (!isLit(self.trial.walker)) ++self.stayed;
  ++self.move;
  self.phase = kMovingOn;
  if (isLit(self.trial.walker) && isUnpainted(self)) beginPainting(self);
}

GB_METHOD void paintSome(GB_INOUT(WalkLane) self) {
  Walker walker = storedWalker(self.place);
  Drive drive = driveAt(walker.state.c);
  uint counts = uint(countsOf(walker, ditherOf(job.stage.seed, uint(walker.number)))) * self.stayed;
  bool isOdd = uint(walker.number) >= job.stage.halfCount;
  Real plane = planeOfFate(GB_INDEXED(job).setup.counting, walker.fate);
  GB_NO_UNROLL for (int taken = 0; taken < job.schedule.drawSteps && counts > 0U; ++taken) {
    if (self.trial.trail.step == walker.firstHit) moveTo(self.trial.trail.state, walker.state);
    Complex z = self.trial.trail.state.z;
    Spot spot = spotOf(job.setup.view, plotted(job.setup.view, z, walker.state.c));
    if (isInView(job.setup.view, spot) && self.trial.trail.step >= walker.firstHit &&
        self.trial.trail.step > Real(job.setup.counting.skip)) {
      if (job.setup.spectrum.by != kByNothing) {
        plane = layerAt(placeInSpectrum(job.setup.spectrum, walker.state.c, self.moves, self.trial.trail.step,
                                        walker.fate.escapeTime),
                        ditherAt(add(z, walker.state.c)), Real(0));
      }
      Real visits = Real(1);
      if (job.setup.counting.anti != 0)
        visits = visitsAt(job.setup.counting, self.trial.trail.step, walker.fate.lastHit, walker.fate.period);
      uint pixel =
          pixelIndex(job.setup.view.rowStride, job.setup.view.tileShift, uint(spot.row), uint(spot.column));
      addToCounter(countersFrom(GB_INDEX(uint(plane)) * planeCounters(job.setup.counters)),
                   counterOf(job.setup.counters, pixel, isOdd), wideProduct(counts, uint(visits)));
    }
    if (self.trial.trail.step >= walker.fate.lastHit) counts = 0U;
    if (counts > 0U) advance(self.trial.trail.state, drive);
    if (needsMoves(job.setup.spectrum)) noteMove(self.moves, z, self.trial.trail.state.z);
    self.trial.trail.step += Real(1);
  }
  if (counts > 0U) return;
  self.stayed = 0U;
  self.phase = kMovingOn;
}

GB_METHOD void moveOn(GB_INOUT(WalkLane) self) {
  if (isLit(self.trial.walker)) {
    storedWalker(self.place) = self.trial.walker;
    self.trial.walker.weight = Real(0);
    self.stayed = 1U;
  }
  self.phase = self.move < job.stage.endMove ? kProposing : kResting;
  if (self.phase == kResting && isUnpainted(self)) beginPainting(self);
}

// What has been loaded and will be stored would stay in registers, even if nothing reads it.
GB_METHOD void dropUnusedParts(GB_INOUT(Trial) trial) {
  if (kMayRemember) return;
  trial.walker.previousSlope = flatSlope();
  trial.walker.state.previous = realComplex(Real(0));
  trial.trail.state.previous = realComplex(Real(0));
  trial.trail.markPrevious = realComplex(Real(0));
}

GB_METHOD void takeTurn(GB_INOUT(WalkLane) self) {
  if (self.phase == kProposing) propose(self);
  dropUnusedParts(self.trial);
  if (self.phase == kSeeking) {
    seekFirstHit(self.trial, boxAhead(kindOfMove(self.move)), job.schedule.steps[0]);
    beginTrail(self.trial.trail, self.trial.walker);
    if (!isSeeking(self.trial)) self.phase = kFollowing;
  }
  if (self.phase == kFollowing) {
    follow(self.trial.trail, boxAhead(kindOfMove(self.move)), job.schedule.steps[1]);
    if (!isRunning(self.trial.trail)) conclude(self);
  }
  if (self.phase == kPainting) paintSome(self);
  if (self.phase == kMovingOn) moveOn(self);
  dropUnusedParts(self.trial);
}

GB_METHOD void runWarp() {
  Warp self = resumeWarp();
  WalkLane own = storedLane(warp() * kWarpLanes + lane());
  dropUnusedParts(own.trial);
  while (self.spent < job.schedule.budget) {
    if (self.state.groupsLeft == 0U) {
      if (!takeTicket(self)) break;
      // From the end, which has the long orbits. Those then do not finish last.
      own.place = (job.schedule.endTicket - 1U - self.state.ticket) * kWarpLanes + lane();
      own.move = job.stage.firstMove;
      own.stayed = 0U;
      own.phase = kProposing;
    }
    takeTurn(own);
    self.spent += job.schedule.drawCost;
    self.state.groupsLeft = ballot(own.phase != kResting) != 0U ? 1U : 0U;
  }
  if (self.state.groupsLeft != 0U) storedLane(warp() * kWarpLanes + lane()) = own;
  suspendWarp(self);
}
