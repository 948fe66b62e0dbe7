// One lane of the deep zoom's kernel. It takes pixel after pixel, and walks each in short stretches, so that
// the lanes of a warp meet again soon. Where a launch ends makes no difference to a pixel.

// Returns whether the pixel has escaped.
GB_METHOD bool walkOn(GB_INOUT(DeepLane) self, Scaled deltaC) {
  int turns = job.turns;
  int left = setup.limit - self.orbit.time;
  bool stays = true;
  bool needsRebasing = false;
  if (self.isScaled != 0U) {
    Scaled delta = scaledOf(self.orbit.delta);
    self.orbit.time += walk(delta, scaledOf(drivingPart(deltaC)), self.orbit.waypoint, left, turns);
    self.orbit.delta = pairOf(delta.mantissa, delta.exponent);
    self.isScaled = wantsOtherKind(delta) ? 0U : 1U;
    stays = staysWithin(GB_AT(setup, waypoints, self.orbit.waypoint), delta);
    needsRebasing = anyNeedsRebasing(GB_AT(setup, waypoints, self.orbit.waypoint), delta);
  } else {
    Complex delta = plainOf(self.orbit.delta);
    self.orbit.time += walk(delta, plainOf(drivingPart(deltaC)), self.orbit.waypoint, left, turns);
    self.orbit.delta = pairOf(delta, Real(0));
    self.isScaled = wantsOtherKind(delta) ? 1U : 0U;
    stays = staysWithin(GB_AT(setup, waypoints, self.orbit.waypoint), delta);
    needsRebasing = anyNeedsRebasing(GB_AT(setup, waypoints, self.orbit.waypoint), delta);
  }
  if (stays && needsRebasing && rebase(self.orbit)) self.isScaled = needsScaling(self.orbit) ? 1U : 0U;
  return !stays;
}

GB_METHOD void runLane() {
  uint index = warp() * kWarpLanes + lane();
  DeepLane self = GB_AT(job, lanes, index);
  GB_NO_UNROLL
  for (int count = 0; count < job.walks && self.ticket <= job.pixelCount; ++count) {
    bool isNew = self.ticket == 0U;
    if (isNew) self.ticket = GB_ATOMIC_ADD(GB_AT(job, report, 0).ticket, 1U) + 1U;
    if (self.ticket > job.pixelCount) break;
    uint pixel = self.ticket - 1U;
    Scaled deltaC = deltaCOf(pixel % job.width, job.firstRow + pixel / job.width);
    if (isNew) {
      self.orbit = beginOrbit(deltaC);
      self.isScaled = needsScaling(self.orbit) ? 1U : 0U;
    }
    bool hasEscaped = walkOn(self, deltaC);
    if (!hasEscaped && self.orbit.time < setup.limit) continue;
    EscapeResult result;
    result.time = hasEscaped ? uint(self.orbit.time) : 0U;
    result.smoothValue = hasEscaped ? float(smoothValueOf(self.orbit)) : 0.0F;
    result.angle = hasEscaped ? float(roughSignedAngleOf(lastPointOf(self.orbit))) : 0.0F;
    GB_AT(job, results, pixel) = result;
    self.ticket = 0U;
  }
  GB_AT(job, lanes, index) = self;
  if (lane() == 0U) GB_ATOMIC_ADD(GB_AT(job, report, 0).endedWarps, 1U);
}
