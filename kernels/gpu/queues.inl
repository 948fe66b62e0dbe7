// A warp's queues of orbits. All lanes of a warp call these together.
//
// It follows tickets.inl.

// Within WarpState::sizes.
GB_MEMBER_CONSTANT uint kQueueBits = 8U;
GB_MEMBER_CONSTANT uint kFullBits = kWarpLanes * 0x01010101U;

GB_METHOD uint sizeOf(GB_IN(Warp) self, uint queue) {
  return (self.state.sizes >> (kQueueBits * queue)) & 0xffU;
}

// The queue to run next, or kQueues. A full one runs before any that could add to it. With nothing more to
// draw, the earliest runs, while the later ones gather what it leaves.
GB_METHOD uint lastFullQueue(uint sizes) {
  return (sizes & kFullBits) == 0U ? kQueues : highestBit(sizes & kFullBits) / kQueueBits;
}
GB_METHOD uint firstWaitingQueue(uint sizes) {
  return sizes == 0U ? kQueues : highestBit(sizes & (0U - sizes)) / kQueueBits;
}

GB_METHOD uint rankAmong(uint lanes) { return countBits(lanes & ((1U << lane()) - 1U)); }

GB_FN TwoPoints twoPoints(Complex first, Complex second) {
  TwoPoints points;
  points.first.re = first.re;
  points.first.im = first.im;
  points.second.re = second.re;
  points.second.im = second.im;
  return points;
}

GB_METHOD void push(GB_INOUT(Warp) self, uint queue, bool isReplay, GB_IN(Orbit) orbit, bool chosen) {
  uint lanes = ballot(chosen);
  if (chosen) {
    uint slot = queue * kQueueSlots + sizeOf(self, queue) + rankAmong(lanes);
    OrbitSteps steps;
    steps.k = orbit.k;
    steps.end = orbit.end;
    steps.lap = orbit.lap;
    steps.tag = orbit.tag;
    GB_AT(job, queues, warp()).cAndZ[slot] = twoPoints(orbit.c, orbit.z);
    if (!isReplay) GB_AT(job, queues, warp()).originAndMark[slot] = twoPoints(orbit.origin, orbit.mark);
    GB_AT(job, queues, warp()).steps[slot] = steps;
    GB_AT(job, queues, warp()).notes[slot] = orbit.note;
  }
  self.state.sizes += countBits(lanes) << (kQueueBits * queue);
}

// Takes an orbit for each lane, or all that there are. Returns whether this lane has one.
GB_METHOD bool pop(GB_INOUT(Warp) self, uint queue, bool isReplay, GB_INOUT(Orbit) orbit) {
  uint size = sizeOf(self, queue);
  uint count = size < kWarpLanes ? size : kWarpLanes;
  self.state.sizes -= count << (kQueueBits * queue);
  self.spent += GB_INDEXED(job).schedule.costs[queue];
  // The other lanes read an orbit too, since a branch would cost more.
  uint slot = queue * kQueueSlots + size - count + (lane() < count ? lane() : 0U);
  syncWarp();
  TwoPoints points = GB_AT(job, queues, warp()).cAndZ[slot];
  orbit.c = fromPair(points.first);
  orbit.z = fromPair(points.second);
  if (!isReplay) points = GB_AT(job, queues, warp()).originAndMark[slot];
  orbit.origin = fromPair(points.first);
  orbit.mark = fromPair(points.second);
  OrbitSteps steps = GB_AT(job, queues, warp()).steps[slot];
  orbit.k = steps.k;
  orbit.end = steps.end;
  orbit.lap = steps.lap;
  orbit.tag = steps.tag;
  orbit.note = GB_AT(job, queues, warp()).notes[slot];
  syncWarp();
  return lane() < count;
}

GB_FN uint queueAfter(uint queue) { return queue < kLastTraceQueue ? queue + 1U : queue; }
GB_FN int earlierOf(int a, int b) { return a < b ? a : b; }
