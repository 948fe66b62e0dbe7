// One warp of the escape-time kernel, in the stages of trace_warp.inl. An orbit's tag is its pixel. Its
// replay is of its last run of steps only, to find the very step.

GB_METHOD void setResult(uint pixel, int time, float smoothValue, float angle) {
  EscapeResult result;
  result.time = uint(time);
  result.smoothValue = smoothValue;
  result.angle = angle;
  GB_AT(job, results, pixel) = result;
}

GB_METHOD void drawPixels(GB_INOUT(Warp) self) {
  if (self.state.groupsLeft == 0U) self.state.groupsLeft = kEscapeGroupsPerTicket;
  --self.state.groupsLeft;
  uint ticket = job.schedule.endTicket - 1U - self.state.ticket;
  uint pixel = (ticket * kEscapeGroupsPerTicket + self.state.groupsLeft) * kWarpLanes + lane();
  uint row = pixel / job.width;
  Complex c = pointOfPixel(job.setup, Real(pixel - row * job.width), Real(job.firstRow + row));
  bool stays = kMandelbrot && isInMainBulbs(c);
  if (pixel < job.pixelCount && stays) setResult(pixel, 0, 0.0F, 0.0F);
  self.spent += job.schedule.drawCost;
  push(self, 0U, false, orbitFrom(startAt(c), 0, pixel), pixel < job.pixelCount && !stays);
}

GB_METHOD void runTraceQueue(GB_INOUT(Warp) self, uint queue) {
  Orbit orbit;
  int fate = kAbsent;
  if (pop(self, queue, false, orbit)) {
    fate = traceTo(orbit, earlierOf(orbit.k + GB_INDEXED(job).schedule.steps[queue], job.setup.limit),
                   kWatchNothing, false);
    if (fate == kGoesOn && (orbit.k == job.setup.limit || closesLongCycle(orbit))) fate = kStays;
    if (fate == kStays) setResult(orbit.tag, 0, 0.0F, 0.0F);
  }
  push(self, queueAfter(queue), false, orbit, fate == kGoesOn);
  rewind(orbit);
  push(self, kReplayQueue, true, orbit, fate == kEscaped);
}

GB_METHOD void runReplayQueue(GB_INOUT(Warp) self) {
  Orbit orbit;
  if (!pop(self, kReplayQueue, true, orbit)) return;
  Drive drive = driveAt(orbit.state.c);
  int time = orbit.k;
  OrbitState next = orbit.state;
  Real stepBefore = Real(0);
  // The last step gives the point after the escape, which the smooth value needs.
  for (bool within = true;; ++time) {
    if (kMayRemember) stepBefore = squaredStepOf(orbit.state);
    orbit.state = next;
    advance(next, drive);
    if (!within) break;
    within = time + 1 < orbit.end && goesOn(next);
  }
  Real value = Real(time);
  Complex zero = realComplex(Real(0));
  if (converges() && isWithinRadius(orbit.state.z)) {
    value =
        convergedValueOf(value, stepBefore, squaredStepOf(orbit.state), job.setup.dynamics.convergeSquared);
  } else if (job.setup.hasDegree != 0) {
    value = smoothValueOf(value, orbit.state.z, next.z, pointAfter(zero, zero, drive));
  }
  setResult(orbit.tag, time, float(value),
            job.findsAngles != 0U ? float(roughSignedAngleOf(orbit.state.z)) : 0.0F);
}

GB_METHOD void runWarp() {
  Warp self = resumeWarp();
  while (self.spent < job.schedule.budget) {
    uint queue = lastFullQueue(self.state.sizes);
    if (queue == kQueues && (self.state.groupsLeft != 0U || takeTicket(self))) {
      drawPixels(self);
      continue;
    }
    if (queue == kQueues) queue = firstWaitingQueue(self.state.sizes);
    if (queue == kQueues) break;
    if (queue == kReplayQueue) {
      runReplayQueue(self);
    } else {
      runTraceQueue(self, queue);
    }
  }
  suspendWarp(self);
}
