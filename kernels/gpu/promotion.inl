// Hands long orbits between the kernels of the two precisions, through two rings that all warps share. A
// launch only adds to one ring and only takes from the other. All lanes of a warp call these together.

GB_MEMBER_CONSTANT uint kRingOut = kWide ? kHomeward : kOutward;
GB_MEMBER_CONSTANT uint kRingIn = kWide ? kOutward : kHomeward;

GB_METHOD bool promotes() { return !kAnti && job.setup.counting.promotes != 0; }

GB_METHOD uint slotIn(uint ring, uint count) {
  return ring * job.schedule.ringSize + (count & (job.schedule.ringSize - 1U));
}

// Beyond its room, a ring has a slot for each lane of the device.
GB_METHOD void handOver(GB_INOUT(Warp) self, GB_IN(Orbit) orbit, bool chosen) {
  uint lanes = ballot(chosen);
  uint first = 0U;
  if (lanes == 0U) return;
  if (lane() == 0U) first = GB_ATOMIC_ADD(GB_AT(job, report, 0).given[kRingOut], countBits(lanes));
  first = fromFirstLane(first);
  self.mayHandOver = first + kWarpLanes - GB_AT(job, report, 0).taken[kRingOut] < job.schedule.ringRoom;
  if (!chosen) return;
  HandedOrbit handed;
  handed.state[0] = float(orbit.state.c.re);
  handed.state[1] = float(orbit.state.c.im);
  handed.state[2] = float(orbit.state.z.re);
  handed.state[3] = float(orbit.state.z.im);
  handed.state[4] = float(orbit.state.previous.re);
  handed.state[5] = float(orbit.state.previous.im);
  handed.nearest = float(orbit.nearest);
  handed.hits = orbit.hits;
  handed.tag = orbit.tag;
  handed.escapeTime = kSpectrum ? orbit.escapeTime : 0;
  GB_AT(job, rings, slotIn(kRingOut, first + rankAmong(lanes))) = handed;
}

GB_METHOD bool hasRoomToHandOver() {
  uint given = 0U;
  if (lane() == 0U) given = GB_ATOMIC_ADD(GB_AT(job, report, 0).given[kRingOut], 0U);
  return fromFirstLane(given) - GB_AT(job, report, 0).taken[kRingOut] < job.schedule.ringRoom;
}

// Queues as many handed orbits as a warp has lanes. Returns false once the ring is empty.
GB_METHOD bool takeOver(GB_INOUT(Warp) self) {
  uint end = GB_AT(job, report, 0).given[kRingIn];
  uint first = 0U;
  if (lane() == 0U) {
    first = GB_ATOMIC_ADD(GB_AT(job, report, 0).taken[kRingIn], kWarpLanes);
    if (!isBefore(first + kWarpLanes, end)) GB_ATOMIC_EXCHANGE(GB_AT(job, report, 0).taken[kRingIn], end);
  }
  first = fromFirstLane(first);
  HandedOrbit handed = GB_AT(job, rings, slotIn(kRingIn, first + lane()));
  OrbitState state = stateOf(complexOf(Real(handed.state[0]), Real(handed.state[1])),
                             complexOf(Real(handed.state[2]), Real(handed.state[3])));
  if (kMayRemember) state.previous = complexOf(Real(handed.state[4]), Real(handed.state[5]));
  if (!kWide) state = startAt(state.c);
  Orbit orbit = orbitFrom(state, kWide ? kPromotionStep : 0, handed.tag);
  orbit.nearest = Real(handed.nearest);
  orbit.hits = handed.hits;
  orbit.end = kPromotionStep;
  orbit.escapeTime = handed.escapeTime;
  push(self, kWide ? kLastTraceQueue : kReplayQueue, !kWide, orbit, isBefore(first + lane(), end));
  self.spent += job.schedule.drawCost;
  return isBefore(first + kWarpLanes, end);
}
