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

void traceToLimit(Render& render, Console& console) {
  // Measuring the noise reads the whole film, and may take this share of the time.
  constexpr double kNoiseShare = 0.02;
  double nextNoise = 1;
  while (!render.isDone() && !wasInterrupted()) {
    render.step(kStepSeconds, {});
    if (!console.isQuiet() && !render.isDone() && render.progress().seconds >= nextNoise) {
      const Stopwatch stopwatch;
      render.measureNoise();
      nextNoise = render.progress().seconds + stopwatch.seconds() / kNoiseShare;
    }
    const Progress progress = render.progress();
    console.showProgress(progress.share, progress.seconds, describeProgress(progress));
  }
}

}  // namespace

int runRender(const Arguments& arguments) {
  const Request request = requestOf(arguments);
  if (request.outputs.empty()) throw InputError("render needs a file to write, as in -o picture.png");
  for (const Path& output : request.outputs) checkOutput(output, request.scene);

  Console console(arguments.quiet);
  const std::unique_ptr<Backend> backend = openBackend(arguments.backend, [&](const std::string& text) { console.note(text); });
  const std::unique_ptr<Render> render = startRender(*backend, request.scene, request.limits, arguments.backend.threads);
  catchInterrupts();
  traceToLimit(*render, console);
  render->finish();
  if (!console.isQuiet()) render->measureNoise();
  console.note(fmt::format("{}{}, in {} on {} ({})", render->isDone() ? "" : "Interrupted at ", describeProgress(render->progress()),
                           describeSeconds(render->progress().seconds), backend->name(), backend->device()));

  StillWriter writer(*render, request.scene, arguments.depth, arguments.backend.threads);
  int status = wasInterrupted() ? kExitInterrupted : kExitDone;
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
