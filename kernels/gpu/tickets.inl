// How a warp takes its work, and goes on with it in the next launch. All its lanes call these together.
//
// The includer supplies lane(), warp(), ballot(), fromFirstLane(), syncWarp(), and the atomics.

struct Warp {
  WarpState state;
  // Of the launch's budget.
  int spent;
  bool mayTakeTickets;
  // Cleared when the other precision has to catch up.
  bool mayHandOver;
};

GB_METHOD bool isBusy(WarpState state) { return (state.sizes | state.groupsLeft) != 0U; }

GB_METHOD Warp resumeWarp() {
  Warp self;
  self.state = GB_AT(job, states, job.schedule.firstState + warp());
  self.spent = 0;
  self.mayTakeTickets = true;
  self.mayHandOver = true;
  return self;
}

GB_METHOD void suspendWarp(GB_IN(Warp) self) {
  syncWarp();
  if (lane() != 0U) return;
  bool wasBusy = isBusy(GB_AT(job, states, job.schedule.firstState + warp()));
  GB_AT(job, states, job.schedule.firstState + warp()) = self.state;
  if (wasBusy != isBusy(self.state))
    GB_ATOMIC_ADD(GB_AT(job, report, 0).busyWarps[kWide ? 1 : 0], wasBusy ? ~0U : 1U);
  GB_ATOMIC_ADD(GB_AT(job, report, 0).endedWarps, 1U);
}

// Of counts that wrap.
GB_FN bool isBefore(uint count, uint end) { return int(end - count) > 0; }

GB_METHOD bool takeTicket(GB_INOUT(Warp) self) {
  if (!self.mayTakeTickets) return false;
  uint ticket = 0U;
  if (lane() == 0U) {
    ticket = GB_ATOMIC_ADD(GB_AT(job, report, 0).ticket, 1U);
    // All before the end have been taken by now, so this loses none.
    if (!isBefore(ticket, job.schedule.endTicket))
      GB_ATOMIC_EXCHANGE(GB_AT(job, report, 0).ticket, job.schedule.endTicket);
  }
  self.state.ticket = fromFirstLane(ticket);
  self.mayTakeTickets = isBefore(self.state.ticket, job.schedule.endTicket);
  return self.mayTakeTickets;
}
