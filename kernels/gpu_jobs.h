// The arguments of the GPU kernels, and what they keep between launches.
#pragma once

#include "kernels/trace_job.h"

GB_BEGIN_NAMESPACE

// An orbit that a launch left unfinished, or that moves to the kernel of the other precision.
struct PausedOrbit {
  double cRe;
  double cIm;
  double zRe;
  double zIm;
  double markRe;
  double markIm;
  double nearest;
  int k;
  int end;
  int period;
  float hits;
  uint cell;
  uint flags;
};

// The bits of PausedOrbit::flags, above the weight shift.
GB_CONSTANT uint kWeightShiftBits = 0x3fU;
GB_CONSTANT uint kOddPass = 0x40U;
GB_CONSTANT uint kLearning = 0x80U;
GB_CONSTANT uint kReplaying = 0x100U;
GB_CONSTANT uint kPlaneShift = 9U;

// Zeroed before each launch, and read after it.
struct LaunchReport {
  // Lane-steps that advanced an orbit, and all that the warps ran.
  GB_UINT64 usefulSteps;
  GB_UINT64 laneSteps;
  // Each piece of work has a ticket. More can be asked for than there are.
  uint tickets;
  // The orbits paused for the single and for the double-precision kernel.
  uint paused[2];
  uint padding;
};

// Each plane's weighted hits are summed in this many places, so that lanes do not queue for one.
GB_CONSTANT uint kLightStripes = 64U;

// The first tickets resume paused orbits, and the rest draw new samples.
struct Tickets {
  uint ringSize;
  uint resumeFrom;
  uint resumeCount;
  uint pauseFrom[2];
  // The first sample to draw: which of the batch's cells, and which of its passes.
  uint firstSlot;
  uint firstOffset;
  uint drawCount;
  // No lane takes more steps than this in one launch, and a warp looks for idle lanes this often.
  int stepBudget;
  int stepsPerVote;
};

GB_TEMPLATE struct TraceJob {
  GB_POINTER(LaunchReport) report;
  // Two rings, for single and for double precision.
  GB_POINTER(PausedOrbit) orbits;
  GB_CONST_POINTER(Cell) cells;
  GB_POINTER(CellTally) tallies;
  GB_POINTER(GB_UINT64) light;
  GB_POINTER(GB_UINT64) counters;
  GB_OF(TraceSetup) setup;
  Batch batch;
  Scoring scoring;
  Tickets tickets;
};

struct EscapeResult {
  uint time;
  float smoothValue;
};

// One lane for each of `pixelCount` pixels, from the start of `firstRow`. Launched until none is paused.
GB_TEMPLATE struct EscapeJob {
  GB_POINTER(LaunchReport) report;
  GB_POINTER(PausedOrbit) orbits;
  GB_POINTER(EscapeResult) results;
  GB_OF(EscapeSetup) setup;
  uint firstRow;
  uint width;
  uint pixelCount;
  int stepBudget;
  int isFirstLaunch;
  int padding;
};

GB_END_NAMESPACE
