// Spreads a job over several ranks. The leader runs the usual command, and the others follow its orders.
#pragma once

#include "recording/recording.h"

namespace gb {

// For the leader: a back end that shares each call's work among the ranks. With one rank, it is `own`.
std::unique_ptr<Backend> leadRanks(Communicator& ranks, std::unique_ptr<Backend> own);
// Makes the others call record(), which the leader must do next.
void orderRecording(Communicator& ranks, const Recording& recording);
void dismissRanks(Communicator& ranks);

struct Workplace {
  std::unique_ptr<Backend> backend;
  unsigned threads = 1;
};

// For the others. Returns when dismissed. `open` is called when the first work comes.
void followLeader(Communicator& ranks, const std::function<Workplace()>& open);

}  // namespace gb
