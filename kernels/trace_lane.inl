// One GPU lane of the Buddhabrot kernel. It traces an orbit, replays it into the histogram if a channel takes
// it, and fetches the next, so that no lane waits for a neighbour's long orbit. Tracing and replay share one
// loop.
//
// The includer supplies `job`, kPath, kStartMayBeProgram, and the atomics and votes that it uses.

GB_METHOD bool isReplaying(GB_IN(LaneOrbit) orbit) { return (orbit.flags & kReplaying) != 0U; }
GB_METHOD bool isLearning(GB_IN(LaneOrbit) orbit) { return (orbit.flags & kLearning) != 0U; }

// The step at which this kernel's share of the orbit ends.
GB_METHOD int lastStepHere(GB_IN(LaneOrbit) orbit) {
  return !kWide && job.setup.counting.promotes != 0 && orbit.end > kPromotionStep ? kPromotionStep
                                                                                  : orbit.end;
}

GB_METHOD void pause(GB_IN(LaneOrbit) orbit, bool wide) {
  uint ring = wide ? 1U : 0U;
  uint from = wide ? job.tickets.pauseFrom[1] : job.tickets.pauseFrom[0];
  uint slot = (from + GB_ATOMIC_ADD(GB_AT(job, report, 0).paused[ring], 1U)) % job.tickets.ringSize;
  GB_AT(job, orbits, ring * job.tickets.ringSize + slot) = pausedOf(orbit);
}

// (firstCell + slot * cellStride) % tableSize, within 32 bits for tables below 2^21 cells.
GB_METHOD uint cellOfSlot(uint slot) {
  if (job.batch.cellStride == 1U && job.batch.firstCell == 0U) return slot;
  uint high = (slot >> 10U) * job.batch.cellStride % job.batch.tableSize;
  return ((high << 10U) % job.batch.tableSize + (slot & 1023U) * job.batch.cellStride + job.batch.firstCell) %
         job.batch.tableSize;
}

// Consecutive samples share a cell, so neighbouring lanes get neighbouring c.
GB_METHOD LaneOrbit drawn(uint number) {
  uint place = job.tickets.firstOffset + number;
  uint index = cellOfSlot(job.tickets.firstSlot + place / job.batch.passCount);
  Cell cell = GB_AT(job, cells, index);
  uint pass = job.batch.firstPass + 2U * (place % job.batch.passCount);
  Complex c = sampleOf(sequenceOf(job.setup.region, job.batch, index, cell), pass, job.batch.random != 0);
  LaneOrbit orbit = orbitFrom(c, c, job.setup.counting.limit);
  orbit.cell = index;
  orbit.flags =
      cell.weightShift | ((pass & 1U) != 0U ? kOddPass : 0U) | (job.batch.learning != 0 ? kLearning : 0U);
  // One step shows that it stays, which is cheaper than fetching again.
  if (job.setup.counting.mandelbrot != 0 && job.setup.counting.anti == 0 && isInMainBulbs(c)) orbit.end = 1;
  return orbit;
}

GB_METHOD void countPoint(GB_INOUT(LaneOrbit) orbit, Complex point, int visits) {
  Spot spot = spotOf(job.setup.view, point);
  if (!isInView(job.setup.view, spot)) return;
  uint pixel =
      pixelIndex(job.setup.view.rowStride, job.setup.view.tileShift, uint(spot.row), uint(spot.column));
  GB_INDEX plane = GB_INDEX(orbit.flags >> kPlaneShift) * planeCounters(job.setup.counters);
  addToCounter(plane + counterOf(job.setup.counters, pixel, (orbit.flags & kOddPass) != 0U),
               shifted(uint(visits), orbit.flags & kWeightShiftBits));
  orbit.hits += float(visits);
}

GB_METHOD void countStep(GB_INOUT(LaneOrbit) orbit) {
  int visits = visitsOf(job.setup.counting, orbit.k, orbit.end - orbit.period, orbit.period);
  if (visits == 0) return;
  Complex point = plotted(job.setup.view, orbit.z, orbit.c);
  countPoint(orbit, point, visits);
  if (job.setup.view.mirror == kMirrorBoth) countPoint(orbit, conjugate(point), visits);
}

// Takes one step, and returns whether the next can follow without settle().
GB_METHOD bool advance(GB_INOUT(LaneOrbit) orbit, GB_IN(Drive) drive, int lastStep) {
  orbit.z = nextPoint(kPath, job.setup.dynamics, orbit.z, drive);
  ++orbit.k;
  if (isReplaying(orbit)) {
    countStep(orbit);
    return orbit.k != lastStep;
  }
  if (job.setup.view.watchesDistance != 0) {
    Real squared = squaredDistanceFromView(job.setup.view, plotted(job.setup.view, orbit.z, orbit.c));
    if (squared < orbit.nearest) orbit.nearest = squared;
  }
  if (!isWithinRadius(job.setup.dynamics, orbit.z)) return false;
  if (closesCycle(orbit)) orbit.period = periodOf(orbit);
  return orbit.period == 0 && orbit.k != lastStep;
}

GB_METHOD float worthOf(GB_IN(LaneOrbit) orbit, int plane) {
  return hitWorth(job.scoring.planeWorth[plane], orbit.k);
}

GB_METHOD void tallyTrace(GB_IN(LaneOrbit) orbit, int plane) {
  GB_ATOMIC_ADD_WIDE(GB_AT(job, tallies, orbit.cell).steps, shifted(uint(orbit.k), 0U));
  if (plane < 0 || job.setup.view.watchesDistance == 0) return;
  uint bits = floatBitsToUint(float(nearness(job.setup.view, Real(worthOf(orbit, plane)), orbit.nearest)));
  GB_ATOMIC_ADD_WIDE(GB_AT(job, tallies, orbit.cell).nearnessSum, shifted(bits, 0U));
  GB_ATOMIC_MAX(GB_AT(job, tallies, orbit.cell).nearnessPeak, bits);
  GB_ATOMIC_ADD(GB_AT(job, tallies, orbit.cell).taken, 1U);
}

GB_METHOD void tallyReplay(GB_IN(LaneOrbit) orbit) {
  uint plane = orbit.flags >> kPlaneShift;
  float score = orbitScore(worthOf(orbit, int(plane)), orbit.hits, job.scoring.distinctHits);
  GB_ATOMIC_ADD_WIDE(GB_AT(job, tallies, orbit.cell).score, wholePart(score * kScoreUnit));
  GB_ATOMIC_ADD_WIDE(GB_AT(job, tallies, orbit.cell).steps, wholePart(orbit.hits * float(kStepsPerHit)));
  GB_ATOMIC_ADD_WIDE(GB_AT(job, light, plane * kLightStripes + orbit.cell % kLightStripes),
                     shifted(uint(orbit.hits), orbit.flags & kWeightShiftBits));
}

// Deals with an orbit that has stopped. Returns true if it goes on in this lane, as a replay from the start.
GB_METHOD bool settle(GB_INOUT(LaneOrbit) orbit) {
  bool escaped = !isReplaying(orbit) && !isWithinRadius(job.setup.dynamics, orbit.z);
  if (!escaped && orbit.period == 0 && orbit.k < orbit.end) {
    orbit.mark = orbit.z;
    pause(orbit, true);
    return false;
  }
  if (isReplaying(orbit)) {
    if (isLearning(orbit) && orbit.hits > 0.0F) tallyReplay(orbit);
    return false;
  }
  int plane = escaped == (job.setup.counting.anti == 0) ? planeOf(job.setup.counting, orbit.k) : -1;
  if (isLearning(orbit)) tallyTrace(orbit, plane);
  if (plane < 0 || (job.setup.view.watchesDistance != 0 && orbit.nearest > job.setup.view.reachSquared))
    return false;
  orbit.flags |= kReplaying | uint(plane) << kPlaneShift;
  orbit.end = orbit.k;
  orbit.k = 0;
  if (!kWide || job.setup.counting.promotes == 0) return true;
  pause(orbit, false);
  return false;
}

// Returns false if the launch has no more work.
GB_METHOD bool fetch(GB_INOUT(LaneOrbit) orbit) {
  uint ticket = GB_ATOMIC_ADD(GB_AT(job, report, 0).tickets, 1U);
  if (ticket < job.tickets.resumeCount) {
    uint slot = (job.tickets.resumeFrom + ticket) % job.tickets.ringSize;
    orbit = resumed(GB_AT(job, orbits, (kWide ? job.tickets.ringSize : 0U) + slot));
    return true;
  }
  if (ticket - job.tickets.resumeCount >= job.tickets.drawCount) return false;
  orbit = drawn(ticket - job.tickets.resumeCount);
  return true;
}

// Readies an orbit that has just come into the lane.
GB_METHOD Drive enter(GB_INOUT(LaneOrbit) orbit) {
  if (orbit.k == 0) {
    orbit.z = startOf(kStartMayBeProgram, job.setup.dynamics, orbit.c);
    orbit.mark = orbit.z;
  }
  return driveOf(kPath, job.setup.dynamics, orbit.c);
}

GB_METHOD void runLane() {
  LaneOrbit orbit = orbitFrom(realComplex(Real(0)), realComplex(Real(0)), 0);
  Drive drive = driveOf(kQuadratic, job.setup.dynamics, orbit.c);
  int lastStep = 0;
  bool holdsOrbit = false;
  bool running = false;
  bool mayFetch = true;
  uint usefulSteps = 0U;
  int steps = 0;
  for (;; steps += job.tickets.stepsPerVote) {
    bool outOfSteps = steps >= job.tickets.stepBudget;
    // Every lane pays for a refill, so it waits until several need one.
    bool refills = isWorthRefilling(!running) || outOfSteps;
    if (refills && !running) {
      holdsOrbit = holdsOrbit && settle(orbit);
      if (!holdsOrbit && mayFetch && !outOfSteps) {
        mayFetch = fetch(orbit);
        holdsOrbit = mayFetch;
      }
      if (holdsOrbit) drive = enter(orbit);
      lastStep = lastStepHere(orbit);
      running = holdsOrbit;
    }
    if (outOfSteps || (refills && !anyLane(running))) break;
    for (int taken = 0; running && taken < job.tickets.stepsPerVote; ++taken) {
      running = advance(orbit, drive, lastStep);
      ++usefulSteps;
    }
  }
  if (running) pause(orbit, kWide);
  GB_ATOMIC_ADD_WIDE(GB_AT(job, report, 0).usefulSteps, shifted(usefulSteps, 0U));
  GB_ATOMIC_ADD_WIDE(GB_AT(job, report, 0).laneSteps, shifted(uint(steps), 0U));
}
