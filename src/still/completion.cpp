#include "still/completion.h"

#include <fmt/format.h>

#include "base/stopwatch.h"
#include "checkpoint/checkpoint_file.h"
#include "scene/numbers.h"

namespace gb {

std::unique_ptr<Session> openOrResume(Backend& backend, const SessionSetup& setup,
                                      const std::optional<Path>& checkpoint) {
  return checkpoint ? resumeSession(backend, readCheckpoint(*checkpoint), setup)
                    : openSession(backend, setup);
}

Render complete(std::unique_ptr<Session> session, const Outputs& outputs, const Supervision& supervision,
                const Notify& warn) {
  // Fetching the film, which then survives a failure, and measuring its noise may take these shares of the
  // time. The greater is for the start, when the noise that is shown is soon out of date.
  constexpr double kFetchShare = 0.01;
  constexpr double kEarlyFetchShare = 0.05;
  double nextFetch = session->progress().seconds + 1;
  const auto fetch = [&] {
    const Stopwatch stopwatch;
    session->developer().counted();
    session->measureNoise();
    const double now = session->progress().seconds;
    const double cost = stopwatch.seconds();
    nextFetch = now + std::max(1.0, std::clamp(now, cost / kEarlyFetchShare, cost / kFetchShare));
  };
  Stopwatch sinceCheckpoint;
  const auto keepCheckpoints = [&] {
    for (const Path& path : outputs.paths) {
      try {
        if (isCheckpointName(path))
          StillWriter(session->checkpoint(), session->scene(), session->threads()).write(path, outputs.depth);
      } catch (const DeviceError&) {
        throw;
      } catch (const std::exception& error) {
        // The counts are still in memory, and there may be room by the next time.
        warn(fmt::format("{}; the render goes on", describeUnwritten(path, error)));
      }
    }
    sinceCheckpoint = {};
  };
  const auto goesOn = [&](const Progress& now) {
    if (!session->isDone() && sinceCheckpoint.seconds() >= outputs.checkpointSeconds) keepCheckpoints();
    if (!session->isDone() && now.seconds >= nextFetch) fetch();
    return !supervision.goesOn || supervision.goesOn(session->progress());
  };
  try {
    const Ending ending = session->run({std::min(supervision.stepSeconds, outputs.checkpointSeconds),
                                        supervision.abandon, goesOn, supervision.pause});
    return {ending == Ending::kAbandoned ? Checkpoint{} : session->checkpoint(), session->progress(), ending};
  } catch (const DeviceError& error) {
    // An empty picture must not replace a file.
    if (session->progress().samples == 0) throw;
    warn(fmt::format("{}; keeping the {} samples fetched before", error.what(),
                     describeCount(static_cast<double>(session->progress().samples))));
    return {session->checkpoint(), session->progress(), Ending::kRescued};
  }
}

}  // namespace gb
