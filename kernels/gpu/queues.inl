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

// `isReplay` is a compile-time constant.
GB_METHOD void push(GB_INOUT(Warp) self, uint queue, bool isReplay, GB_IN(Orbit) orbit, bool chosen) {
  uint lanes = ballot(chosen);
  if (chosen) {
    uint slot = queue * kQueueSlots + sizeOf(self, queue) + rankAmong(lanes);
    QueuedState queued;
    queued.c = orbit.state.c;
    queued.z = orbit.state.z;
    QueuedSteps steps;
    steps.k = orbit.k;
    steps.tag = orbit.tag;
    steps.markStep = orbit.markStep;
    steps.end = orbit.end;
    TracePoints points;
    points.origin = orbit.origin.z;
    points.mark = orbit.mark.z;
    GB_AT(job, queues, warp()).states[slot] = queued;
    GB_AT(job, queues, warp()).steps[slot] = steps;
    if (!isReplay) GB_AT(job, queues, warp()).points[slot] = points;
    if (!isReplay) GB_AT(job, queues, warp()).nearest[slot] = orbit.nearest;
    if (isReplay) GB_AT(job, queues, warp()).hits[slot - kTraceSlots] = orbit.hits;
    if (isReplay && kAnti) GB_AT(job, queues, warp()).periods[slot - kTraceSlots] = orbit.period;
    if (isReplay && kSpectrum) GB_AT(job, queues, warp()).lastMoves[slot - kTraceSlots] = orbit.moves.last;
    if (isReplay && kSpectrum) GB_AT(job, queues, warp()).escapeTimes[slot - kTraceSlots] = orbit.escapeTime;
    if (remembers()) GB_AT(job, queues, warp()).previous[slot] = orbit.state.previous;
    points.origin = orbit.origin.previous;
    points.mark = orbit.mark.previous;
    if (remembers() && !isReplay) GB_AT(job, queues, warp()).previousPoints[slot] = points;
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
  QueuedState queued = GB_AT(job, queues, warp()).states[slot];
  QueuedSteps steps = GB_AT(job, queues, warp()).steps[slot];
  OrbitState state = stateOf(queued.c, queued.z);
  if (remembers()) state.previous = GB_AT(job, queues, warp()).previous[slot];
  orbit = orbitFrom(state, steps.k, steps.tag);
  orbit.markStep = steps.markStep;
  orbit.end = steps.end;
  if (isReplay) {
    orbit.hits = GB_AT(job, queues, warp()).hits[slot - kTraceSlots];
    if (kAnti) orbit.period = GB_AT(job, queues, warp()).periods[slot - kTraceSlots];
    if (kSpectrum) orbit.moves.last = GB_AT(job, queues, warp()).lastMoves[slot - kTraceSlots];
    if (kSpectrum) orbit.escapeTime = GB_AT(job, queues, warp()).escapeTimes[slot - kTraceSlots];
  } else {
    TracePoints points = GB_AT(job, queues, warp()).points[slot];
    orbit.origin.z = points.origin;
    orbit.mark.z = points.mark;
    if (remembers()) {
      points = GB_AT(job, queues, warp()).previousPoints[slot];
      orbit.origin.previous = points.origin;
      orbit.mark.previous = points.mark;
    }
    orbit.nearest = GB_AT(job, queues, warp()).nearest[slot];
  }
  syncWarp();
  return lane() < count;
}

GB_FN uint queueAfter(uint queue) { return queue < kLastTraceQueue ? queue + 1U : queue; }
GB_FN int earlierOf(int a, int b) { return a < b ? a : b; }
