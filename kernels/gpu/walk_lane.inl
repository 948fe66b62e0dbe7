// What a lane of the walkers' kernel holds, after the maths that it uses.

// clang-format off
#include "kernels/gpu/tickets.inl"
#include "kernels/walk/walk_orbit.inl"
#include "kernels/walk/walk_islands.inl"
#include "kernels/walk/walk_moves.inl"
// clang-format on

// What a lane does at its next turn.
GB_MEMBER_CONSTANT int kProposing = 0;
GB_MEMBER_CONSTANT int kSeeking = 1;
GB_MEMBER_CONSTANT int kFollowing = 2;
// The walker is leaving, or the stage is over. The trial's trail runs along the walker's orbit.
GB_MEMBER_CONSTANT int kPainting = 3;
GB_MEMBER_CONSTANT int kMovingOn = 4;
GB_MEMBER_CONSTANT int kResting = 5;

// The walker itself stays in memory.
struct WalkLane {
  Trial trial;
  // While it paints a spectrum.
  Moves moves;
  int phase;
  uint move;
  // The moves since the walker came here, which are yet to be painted.
  uint stayed;
  uint place;
};
