#include "session/session.h"

#include <fmt/format.h>

#include <algorithm>

#include "base/stopwatch.h"
#include "checkpoint/checkpoint_file.h"
#include "scene/numbers.h"
#include "session/density_session.h"
#include "session/escape_session.h"
#include "session/outputs.h"

namespace gb {
namespace {

std::unique_ptr<Session> sessionFrom(Backend& backend, Checkpoint start, const SessionSetup& setup) {
  if (start.scene.mode == Mode::kEscapeTime)
    return std::make_unique<EscapeSession>(backend, std::move(start), setup);
  return std::make_unique<DensitySession>(backend, std::move(start), setup);
}

}  // namespace

Ending Session::run(const Supervision& supervision) {
  while (!isDone()) {
    if (!supervision.abandon.stop_requested()) step(supervision.stepSeconds, supervision.abandon);
    if (supervision.abandon.stop_requested()) return Ending::kAbandoned;
    if (supervision.goesOn && !supervision.goesOn(progress()) && !isDone()) return Ending::kPaused;
  }
  return Ending::kDone;
}

Ending Session::complete(const Outputs& outputs, const Supervision& supervision, const Notify& warn) {
  // Fetching the film, which then survives a failure, and measuring its noise may take this share of the
  // time.
  constexpr double kFetchShare = 0.01;
  double nextFetch = progress().seconds + 1;
  const auto fetch = [&] {
    const Stopwatch stopwatch;
    layers();
    measureNoise();
    nextFetch = progress().seconds + std::max(1.0, stopwatch.seconds() / kFetchShare);
  };
  Stopwatch sinceCheckpoint;
  const auto keepCheckpoints = [&] {
    for (const Path& path : outputs.paths) {
      try {
        if (isCheckpointName(path)) StillWriter(*this, repeatingScene(), outputs.depth).write(path);
      } catch (const WriteError& error) {
        // The counts are still in memory, and there may be room by the next time.
        warn(fmt::format("{}; the render goes on", error.what()));
      }
    }
    sinceCheckpoint = {};
  };
  const auto goesOn = [&](const Progress& now) {
    if (!isDone() && sinceCheckpoint.seconds() >= outputs.checkpointSeconds) keepCheckpoints();
    if (!isDone() && now.seconds >= nextFetch) fetch();
    return !supervision.goesOn || supervision.goesOn(progress());
  };
  try {
    const Ending ending =
        run({std::min(supervision.stepSeconds, outputs.checkpointSeconds), supervision.abandon, goesOn});
    if (ending != Ending::kAbandoned) finish();
    return ending;
  } catch (const DeviceError& error) {
    // An empty picture must not replace a file.
    if (progress().samples == 0) throw;
    warn(fmt::format("{}; keeping the {} samples fetched before", error.what(),
                     describeCount(static_cast<double>(progress().samples))));
    return Ending::kRescued;
  }
}

bool Session::save(const Scene& look, const Outputs& outputs, const std::function<void(const Path&)>& wrote,
                   const Notify& failed) {
  // A checkpoint can give all the others, so it goes first.
  std::vector<Path> paths = outputs.paths;
  std::ranges::stable_partition(paths, isCheckpointName);
  StillWriter writer(*this, look, outputs.depth);
  bool wroteAll = true;
  for (const Path& path : paths) {
    try {
      writer.write(path);
      wrote(path);
    } catch (const std::runtime_error& error) {
      failed(error.what());
      wroteAll = false;
    }
  }
  // A device that has failed may not be asked for more.
  if (wroteAll && isDone()) sight_ = writer.sight();
  return wroteAll;
}

std::unique_ptr<Session> openSession(Backend& backend, const SessionSetup& setup) {
  if (setup.checkpoint) return resumeSession(backend, readCheckpoint(*setup.checkpoint), setup);
  return sessionFrom(
      backend, {.scene = setup.scene, .seeds = {setup.scene.sampling.seed}, .stream = setup.stream}, setup);
}

std::unique_ptr<Session> resumeSession(Backend& backend, Checkpoint checkpoint, const SessionSetup& setup) {
  requireCountsKept(checkpoint.scene, setup.scene);
  checkpoint.scene = setup.scene;
  return sessionFrom(backend, std::move(checkpoint), setup);
}

}  // namespace gb
