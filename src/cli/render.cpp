#include <fmt/format.h>

#include "base/platform.h"
#include "cli/commands.h"
#include "cli/console.h"
#include "cli/scene_options.h"
#include "io/outputs.h"
#include "scene/numbers.h"

namespace gb {
namespace {

// Longer steps trace a little faster; shorter ones answer Ctrl-C sooner.
constexpr double kStepSeconds = 0.5;

// Returns false if the device failed. The render then holds what was last fetched from it.
bool traceToLimit(Render& render, Console& console) {
  // Measuring the noise fetches and reads the whole film, and may take this share of the time.
  constexpr double kFetchShare = 0.01;
  double nextFetch = 1;
  try {
    while (!render.isDone() && !wasInterrupted()) {
      render.step(kStepSeconds, {});
      if (!render.isDone() && render.progress().seconds >= nextFetch) {
        const Stopwatch stopwatch;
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
  if (request.outputs.empty()) throw InputError("render needs a file to write, as in -o picture.png");
  for (const Path& output : request.outputs) checkOutput(output, request.scene);

  Console console(arguments.quiet);
  const std::unique_ptr<Backend> backend =
      openBackend(arguments.backend, [&](const std::string& text) { console.note(text); });
  const std::unique_ptr<Render> render =
      startRender(*backend, request.scene, request.limits, arguments.backend.threads);
  catchInterrupts();
  int status = traceToLimit(*render, console) ? kExitDone : kExitFailed;
  if (wasInterrupted()) status = kExitInterrupted;
  if (!console.isQuiet()) render->measureNoise();
  console.note(fmt::format("{}{}, in {} on {} ({})", render->isDone() ? "" : "Stopped at ",
                           describeProgress(render->progress()), describeSeconds(render->progress().seconds),
                           backend->name(), backend->device()));

  StillWriter writer(*render, request.scene, arguments.depth, arguments.backend.threads);
  for (const Path& output : request.outputs) {
    // One file that fails must not cost the others.
    try {
      writer.write(output);
      console.note("Wrote " + output.string());
    } catch (const std::runtime_error& error) {
      printError(error.what());
      status = kExitFailed;
    }
  }
  return status;
}

}  // namespace gb
