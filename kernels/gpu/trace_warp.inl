// One warp of the Buddhabrot kernel. It traces in stages, as the CPU does.
//
// Most samples end within their first steps, and are painted at once. The rest wait in the warp's queues, and
// a queue runs when it has an orbit for every lane. So only the few steps of a stage run in a loop, and no
// lane waits for a neighbour's long orbit. When the launch's budget is spent, the queues stay for the next.

GB_METHOD int howToWatch() {
  if (job.setup.view.watchesDistance == 0) return kWatchNothing;
  return job.setup.view.tilted != 0 ? kWatchAny : kWatchUntilted;
}

// Ends the orbit's band, and with the last band its trace, if it has come that far.
GB_METHOD int passBand(GB_INOUT(Orbit) orbit, int bandEnd) {
  if (orbit.k != bandEnd) return kGoesOn;
  if (bandEnd == job.setup.counting.limit) return kStays;
  orbit.tag += 1U << kBandShift;
  return kGoesOn;
}

// For a trace that has ended. Returns whether it is to be replayed, and readies it for that.
GB_METHOD bool endTrace(GB_INOUT(Orbit) orbit, int fate, int plane, bool learns) {
  bool isTaken = both(fate == (kAnti ? kStays : kEscaped), plane >= 0);
  bool isSeen =
      both(isTaken, job.setup.view.watchesDistance == 0 || orbit.nearest <= job.setup.view.reachSquared);
  if (learns) {
    bool isTooShort = both(fate == kEscaped && plane < 0, job.scoring.missWorth > 0.0F);
    if (isTaken || isTooShort) {
      // Most escapes are early in the first run.
      int steps = orbit.k <= kRun ? (orbit.k + 2) / 3 : orbit.k - kRun / 2;
      float worth = isTaken ? worthOf(orbit, plane) : missScore(job.scoring.missWorth, steps);
      if (job.setup.view.watchesDistance != 0) tallyNearness(orbit, worth);
      if (job.setup.view.watchesDistance == 0 && isTooShort) tallyScore(orbit, worth);
    }
    if (!isSeen) tallySteps(orbit, orbit.k);
  }
  orbit.originStep = kWide && promotes() ? kPromotionStep : 0;
  rewind(orbit);
  return isSeen;
}

// A lane's share of a ticket: some passes of one cell.
struct Draws {
  CellSequence sequence;
  uint pass;
  // 0 for a lane beyond the batch's last cell.
  uint endPass;
  uint passStep;
  uint tag;
  bool random;
};

// Readies the groups that are left of the warp's ticket, or all of a new one.
GB_METHOD Draws openTicket(GB_INOUT(Warp) self) {
  uint at = 0U;
  while (!isBefore(self.state.ticket, GB_INDEXED(job).batches[at].endTicket)) ++at;
  TicketedBatch work = GB_INDEXED(job).batches[at];
  if (self.state.groupsLeft == 0U) self.state.groupsLeft = work.groups;
  // From the table's end, whose small cells have the long orbits. Those then do not finish last.
  uint number = work.endTicket - 1U - self.state.ticket;
  uint cellSet = number / work.ticketsPerCell;
  uint group = (number - cellSet * work.ticketsPerCell + 1U) * work.groups - self.state.groupsLeft;
  uint slot = (cellSet * kWarpLanes + lane()) >> work.passShift;
  bool isInBatch = slot < work.batch.cellCount;
  uint index = cellOfSlot(work.batch, isInBatch ? slot : 0U);
  Cell cell = GB_AT(job, cells, index);
  Draws draws;
  draws.sequence = sequenceOf(job.setup.region, work.batch, index, cell);
  draws.passStep = 2U << work.passShift;
  draws.pass = work.batch.firstPass + group * draws.passStep + (2U * lane() & (draws.passStep - 1U));
  draws.endPass = isInBatch ? work.batch.firstPass + 2U * work.batch.passCount : 0U;
  draws.tag = index << kCellShift | cell.weightShift | ((work.batch.firstPass & 1U) != 0U ? kOddPass : 0U) |
              (work.batch.learning != 0 ? kLearning : 0U);
  draws.random = work.batch.random != 0;
  return draws;
}

GB_METHOD void runFirstStage(GB_INOUT(Warp) self, GB_INOUT(Draws) draws) {
  Complex c = sampleOf(draws.sequence, draws.pass, draws.random);
  Orbit orbit = orbitFrom(startAt(c), 0, draws.tag);
  int fate = draws.pass < draws.endPass ? kGoesOn : kAbsent;
  if (fate == kGoesOn) {
    Band band = job.setup.counting.bands[0];
    fate = traceTo(orbit, earlierOf(job.schedule.drawSteps, band.end), howToWatch(), true);
    if (fate == kGoesOn)
      fate = kMandelbrot && !kAnti && isInMainBulbs(c) ? kStays : passBand(orbit, band.end);
    if (fate != kGoesOn && endTrace(orbit, fate, band.plane, isLearning(orbit))) {
      orbit.k = 0;
      replayTo(orbit, band.plane, orbit.end, kKeepsPoints);
      if (isLearning(orbit)) tallyReplay(orbit, band.plane);
    }
  }
  draws.pass += draws.passStep;
  --self.state.groupsLeft;
  self.spent += job.schedule.drawCost;
  push(self, 0U, false, orbit, fate == kGoesOn);
}

GB_METHOD void runTraceQueue(GB_INOUT(Warp) self, uint queue) {
  Orbit orbit;
  int fate = kAbsent;
  bool isReplayed = false;
  bool leaves = false;
  if (pop(self, queue, false, orbit)) {
    Band band = bandOf(orbit);
    int last = earlierOf(orbit.k + GB_INDEXED(job).schedule.steps[queue], band.end);
    if (!kWide && promotes()) last = earlierOf(last, kPromotionStep);
    fate = traceTo(orbit, last, howToWatch(), false);
    if (fate == kGoesOn) fate = closesLongCycle(orbit) ? kStays : passBand(orbit, band.end);
    if (fate != kGoesOn) isReplayed = endTrace(orbit, fate, band.plane, isLearning(orbit));
    leaves = !kWide && promotes() && fate == kGoesOn && orbit.k == kPromotionStep;
  }
  push(self, kReplayQueue, true, orbit, isReplayed);
  push(self, queueAfter(queue), false, orbit, fate == kGoesOn && !leaves);
  if (!kWide && promotes()) handOver(self, orbit, leaves);
}

GB_METHOD void runReplayQueue(GB_INOUT(Warp) self) {
  Orbit orbit;
  bool hasMore = false;
  bool isHeld = pop(self, kReplayQueue, true, orbit);
  bool goesHome = kWide && promotes();
  if (isHeld) {
    int plane = bandOf(orbit).plane;
    int last = earlierOf(orbit.k + job.schedule.steps[kReplayQueue], orbit.end);
    hasMore = replayTo(orbit, plane, last, false);
    if (!hasMore && isLearning(orbit) && goesHome) tallySteps(orbit, orbit.k - kPromotionStep);
    if (!hasMore && isLearning(orbit) && !goesHome) tallyReplay(orbit, plane);
  }
  push(self, kReplayQueue, true, orbit, hasMore);
  if (goesHome) handOver(self, orbit, isHeld && !hasMore);
}

GB_METHOD void runWarp() {
  Warp self = resumeWarp();
  bool mayTakeOver = promotes();
  if (promotes()) self.mayHandOver = hasRoomToHandOver();
  self.mayTakeTickets = !(kWide && promotes());
  Draws draws;
  bool isOpen = false;
  while (self.spent < job.schedule.budget && (self.mayHandOver || !kWide)) {
    // The float kernel always replays. That makes room for the double kernel, which makes room here.
    uint waiting =
        self.mayHandOver ? self.state.sizes : sizeOf(self, kReplayQueue) << (kQueueBits * kReplayQueue);
    uint queue = lastFullQueue(waiting);
    if (queue == kQueues && mayTakeOver) {
      mayTakeOver = takeOver(self);
      continue;
    }
    if (queue == kQueues && self.mayHandOver && (self.state.groupsLeft != 0U || takeTicket(self))) {
      if (!isOpen) draws = openTicket(self);
      do {
        runFirstStage(self, draws);
        isOpen = self.state.groupsLeft != 0U;
      } while (both(both(isOpen, (self.state.sizes & kWarpLanes) == 0U), self.spent < job.schedule.budget));
      continue;
    }
    if (queue == kQueues) queue = firstWaitingQueue(waiting);
    if (queue == kQueues) break;
    if (queue == kReplayQueue) {
      runReplayQueue(self);
    } else {
      runTraceQueue(self, queue);
    }
  }
  suspendWarp(self);
}
