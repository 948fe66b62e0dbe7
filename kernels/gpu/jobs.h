// The arguments of the GPU's orbit kernels, and what they keep between launches.
#pragma once

#include "kernels/walk/walk.h"

GB_BEGIN_NAMESPACE

// A warp is a work group in OpenGL.
GB_CONSTANT uint kWarpLanes = 32U;

// Of the first stage, which draws the samples.
GB_CONSTANT int kMostDrawSteps = 8;

// A warp has a queue for each stage of tracing after the first, and then one for replays.
GB_CONSTANT uint kLastTraceQueue = 2U;
GB_CONSTANT uint kReplayQueue = 3U;
GB_CONSTANT uint kQueues = 4U;
// Less than a warp may wait when another arrives.
GB_CONSTANT uint kQueueSlots = 2U * kWarpLanes;
GB_CONSTANT uint kTraceSlots = kReplayQueue * kQueueSlots;

// The parts of a queued Orbit. Each is one load or store, and those of neighbouring lanes are coalesced.
GB_TEMPLATE struct GB_ALIGNED QueuedState {
  GB_OF(Pair) c;
  GB_OF(Pair) z;
};
GB_TEMPLATE struct GB_ALIGNED TracePoints {
  GB_OF(Pair) origin;
  GB_OF(Pair) mark;
};
struct GB_ALIGNED QueuedSteps {
  int k;
  uint tag;
  int markStep;
  int end;
};

// The replays' slots follow the traces'.
GB_TEMPLATE struct WarpQueues {
  GB_OF(QueuedState) states[kTraceSlots + kQueueSlots];
  QueuedSteps steps[kTraceSlots + kQueueSlots];
  GB_OF(TracePoints) points[kTraceSlots];
  Scalar nearest[kTraceSlots];
  float hits[kQueueSlots];
  int periods[kQueueSlots];
  // For a spectrum.
  GB_OF(Pair) lastMoves[kQueueSlots];
  int escapeTimes[kQueueSlots];
  // For a formula that remembers: the z before each of the points above.
  GB_OF(Pair) previous[kTraceSlots + kQueueSlots];
  GB_OF(TracePoints) previousPoints[kTraceSlots];
};

// Where a warp goes on in the next launch. All zero if it has nothing to do.
struct WarpState {
  // A byte for each queue.
  uint sizes;
  uint ticket;
  // Of the ticket. A group has a sample for each lane.
  uint groupsLeft;
};

// Between the kernels of the two precisions. A long orbit goes out in single precision, is traced to its end
// in double, is replayed there from where it came in, and goes back for the replay of its first steps.
GB_CONSTANT uint kOutward = 0U;
GB_CONSTANT uint kHomeward = 1U;

struct HandedOrbit {
  // The numbers of its OrbitState, in single precision for both kernels.
  float state[6];
  float nearest;
  float hits;
  uint tag;
  int escapeTime;
};

// The host reads it after each launch. All counts may wrap.
struct LaunchReport {
  // Each piece of work has a ticket. This is the next to be taken.
  uint ticket;
  // Of all launches. If it falls short, one was lost.
  uint endedWarps;
  // Those that have stopped with work in hand, in single and in double precision.
  uint busyWarps[2];
  // For each ring of handed orbits, how many have been taken out and put in.
  uint taken[2];
  uint given[2];
};

// How a launch cuts up its work. The steps must depend on the scene alone, since they show in the tallies.
struct Schedule {
  uint endTicket;
  // Its warps' states follow those of the other precision.
  uint firstState;
  // A power of two, and how many orbits may wait there before a warp stops giving more.
  uint ringSize;
  uint ringRoom;
  // A warp stops when it has spent this. Costs are in about one instruction.
  int budget;
  int drawSteps;
  int drawCost;
  int padding;
  // For a turn of each queue.
  int steps[kQueues];
  int costs[kQueues];
};

// A ticket is `groups` groups from the same cells. A group has 2^passShift passes of each of its cells.
struct TicketedBatch {
  Batch batch;
  uint endTicket;
  uint passShift;
  uint groups;
  uint ticketsPerCell;
};

GB_CONSTANT uint kMostBatches = 8U;
// Each plane's weighted hits are summed in this many places, so that lanes do not queue for one.
GB_CONSTANT uint kLightStripes = 128U;
GB_CONSTANT uint kLightCounters = uint(kMaxPlanes) * kLightStripes;

GB_TEMPLATE struct TraceJob {
  GB_POINTER(LaunchReport) report;
  GB_POINTER(WarpState) states;
  GB_POINTER(GB_OF(WarpQueues)) queues;
  GB_POINTER(HandedOrbit) rings;
  GB_CONST_POINTER(Cell) cells;
  GB_POINTER(GB_UINT64) light;
  GB_POINTER(CellTally) tallies;
  GB_POINTER(GB_UINT64) counters;
  GB_OF(TraceSetup) setup;
  Scoring scoring;
  Schedule schedule;
  // In the order of their tickets.
  TicketedBatch batches[kMostBatches];
};

// A ticket is a warp's worth of walkers.
GB_TEMPLATE struct WalkJob {
  GB_POINTER(LaunchReport) report;
  GB_POINTER(WarpState) states;
  // Each warp keeps its lanes here between launches.
  GB_POINTER(GB_OF(WarpQueues)) queues;
  GB_CONST_POINTER(Cell) cells;
  // The walkers' numbers, and then their children's.
  GB_POINTER(Scalar) walkers;
  GB_POINTER(GB_UINT64) counters;
  GB_OF(TraceSetup) setup;
  GB_OF(WalkStage) stage;
  Schedule schedule;
  uint walkerCount;
  uint padding;
};

// One thread for each of `sampleCount` samples of a batch, from a pass of the cell `firstSlot`.
GB_TEMPLATE struct BaselineJob {
  GB_CONST_POINTER(Cell) cells;
  GB_POINTER(GB_UINT64) counters;
  GB_OF(TraceSetup) setup;
  Batch batch;
  uint firstSlot;
  uint firstOffset;
  uint sampleCount;
};

struct EscapeResult {
  uint time;
  float smoothValue;
  // Of the last z.
  float angle;
};

GB_CONSTANT uint kEscapeGroupsPerTicket = 4U;

// For `pixelCount` pixels, from the start of `firstRow`.
GB_TEMPLATE struct EscapeJob {
  GB_POINTER(LaunchReport) report;
  GB_POINTER(WarpState) states;
  GB_POINTER(GB_OF(WarpQueues)) queues;
  GB_POINTER(EscapeResult) results;
  GB_OF(EscapeSetup) setup;
  Schedule schedule;
  uint firstRow;
  uint width;
  uint pixelCount;
  uint findsAngles;
};

// For `bench`: each lane makes that many adds at scattered places, and does nothing else.
struct ScatterJob {
  GB_POINTER(GB_UINT64) counters;
  // 32 less the logarithm of their number.
  uint shift;
  uint addsEach;
};

GB_FN uint scatteredPlace(uint lane, uint add, uint shift) {
  return ((lane * 0x7feb352dU ^ add * 0x846ca68bU) * 0x9e3779b9U) >> shift;
}

GB_END_NAMESPACE
