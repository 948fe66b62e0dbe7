#include <fmt/format.h>

#include "animation/stills.h"
#include "base/platform.h"
#include "cli/commands.h"
#include "cli/console.h"
#include "cli/scene_options.h"
#include "farm/farm.h"
#include "io/checkpoint_file.h"
#include "io/outputs.h"
#include "scene/numbers.h"

namespace gb {
namespace {

// Longer steps trace a little faster; shorter ones answer Ctrl-C sooner.
constexpr double kStepSeconds = 0.5;

// The counts are still in memory, and there may be room by the next time.
void tryCheckpoint(StillWriter writer, const Path& path) {
  try {
    writer.write(path);
  } catch (const WriteError& error) {
    printError(fmt::format("{}; the render goes on", error.what()));
  }
}

// Returns false if the device failed. The render then holds what was last fetched from it.
bool traceToLimit(Render& render, Console& console, double stepSeconds,
                  const std::function<void()>& afterStep) {
  // Fetching the film, which then survives a failure, and measuring its noise may take this share of the
  // time.
  constexpr double kFetchShare = 0.01;
  double nextFetch = 1;
  try {
    while (!render.isDone() && !wasInterrupted()) {
      render.step(stepSeconds, {});
      if (!render.isDone()) afterStep();
      if (!render.isDone() && render.progress().seconds >= nextFetch) {
        const Stopwatch stopwatch;
        render.layers();
        render.measureNoise();
        nextFetch = render.progress().seconds + std::max(1.0, stopwatch.seconds() / kFetchShare);
      }
      const Progress progress = render.progress();
      console.showProgress(progress.share, progress.seconds, describeProgress(progress));
    }
    render.finish();
    return true;
  } catch (const DeviceError& error) {
    // An empty picture must not replace a file.
    if (render.progress().samples == 0) throw;
    printError(fmt::format("{}; keeping the {} samples fetched before", error.what(),
                           describeCount(static_cast<double>(render.progress().samples))));
    return false;
  }
}

}  // namespace

int runRender(const Arguments& arguments) {
  const Request request = requestOf(arguments);
  const Scene scene = validStillAt(request.scene, arguments.time.value_or(0));
  if (request.outputs.empty()) throw InputError("render needs a file to write, as in -o picture.png");
  for (const Path& output : request.outputs) checkOutput(output, scene);

  Console console(arguments.quiet);
  const unsigned threads = arguments.backend.threads;
  const std::unique_ptr<Backend> backend = leadTeam(*arguments.team, openBackend(arguments, console));
  const std::unique_ptr<Render> render =
      openRender(*backend, scene, request.checkpoint, request.limits, threads);
  catchInterrupts();
  Stopwatch sinceCheckpoint;
  const auto keepCheckpoints = [&] {
    if (sinceCheckpoint.seconds() < arguments.checkpointSeconds) return;
    for (const Path& output : request.outputs) {
      if (isCheckpointName(output))
        tryCheckpoint(StillWriter(*render, scene, arguments.depth, threads), output);
    }
    sinceCheckpoint = {};
  };
  int status =
      traceToLimit(*render, console, std::min(kStepSeconds, arguments.checkpointSeconds), keepCheckpoints)
          ? kExitDone
          : kExitFailed;
  if (wasInterrupted()) status = kExitInterrupted;

  if (!console.isQuiet()) render->measureNoise();
  console.note(fmt::format("{}{}, in {} on {} ({})", render->isDone() ? "" : "Stopped at ",
                           describeProgress(render->progress()), describeSeconds(render->progress().seconds),
                           backend->name(), backend->device()));
  return writeOutputs(*render, scene, request.outputs, arguments, console) ? status : kExitFailed;
}

}  // namespace gb
