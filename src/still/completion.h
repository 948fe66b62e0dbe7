// Runs a session to its end for a client that keeps the result: checkpoints on the way, and rescue.
#pragma once

#include "session/session.h"
#include "still/outputs.h"

namespace gb {

// A render that has ended.
struct Render {
  // Empty if it was abandoned.
  Checkpoint work;
  Progress progress;
  Ending ending;
};

// Goes on from that checkpoint file, if one is given.
std::unique_ptr<Session> openOrResume(Backend& backend, const SessionSetup& setup,
                                      const std::optional<Path>& checkpoint);

// `warn` hears of a failed device, and of a checkpoint that cannot be written. Only a failure that leaves
// nothing to keep throws.
Render complete(std::unique_ptr<Session> session, const Outputs& outputs, const Supervision& supervision,
                const Notify& warn);

}  // namespace gb
