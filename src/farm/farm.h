// Spreads a job over a team. The leader runs the usual command, and the other ranks do as it tells them.
#pragma once

#include "recording/recording.h"

namespace gb {

// For the leader: a back end that shares each call's work with the team. `own` itself if there is nobody
// else.
std::unique_ptr<Backend> leadTeam(Team& team, std::unique_ptr<Backend> own);
// Makes the others call record(), which the leader must do next.
void orderRecording(Team& team, const Recording& recording);
void dismissTeam(Team& team);

struct Workplace {
  std::unique_ptr<Backend> backend;
  unsigned threads = 1;
};

// For the others. Returns when dismissed. `open` is called when the first work comes.
void followLeader(Team& team, const std::function<Workplace()>& open);

}  // namespace gb
