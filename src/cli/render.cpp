#include <fmt/format.h>

#include "base/platform.h"
#include "base/watchdog.h"
#include "cli/commands.h"
#include "distributed/distributed.h"
#include "scene/numbers.h"

namespace gb {

int runRender(const Arguments& arguments) {
  const SceneSource source = sourceOf(arguments);
  const SessionSetup setup = stillSetupOf(arguments, source, printWarning);
  Outputs outputs = outputsOf(arguments, setup.scene);
  if (outputs.paths.empty()) {
    if (!source.defaultOutput) throw InputError("render needs a file to write, as in -o picture.png");
    checkOutput(outputs.paths.emplace_back(*source.defaultOutput), setup.scene);
  }

  Console console(arguments.quiet);
  const std::unique_ptr<Backend> backend =
      leadRanks(*arguments.ranks, openBackend(arguments.backend, console.noter()));
  std::unique_ptr<Session> session = openOrResume(*backend, setup, source.checkpoint);
  catchInterrupts();
  const Watchdog interrupt(wasInterrupted);
  const auto goesOn = [&](const Progress& progress) {
    console.showProgress(progress.share, progress.seconds, describeProgress(progress));
    return true;
  };
  Render render =
      complete(std::move(session), outputs, {.goesOn = goesOn, .pause = interrupt.token()}, printError);
  const int status = render.ending == Ending::kRescued ? kExitFailed : kExitDone;
  const bool isInterrupted = wasInterrupted() || render.ending == Ending::kPaused;
  if (isInterrupted && render.progress.samples == 0) {
    console.note("Stopped before anything was traced, so no file is written");
    return kExitInterrupted;
  }

  if (!console.isQuiet()) render.progress.noise = Developer(render.work, setup.threads).noise();
  console.note(fmt::format("{}{}, in {} on {} ({})", render.ending == Ending::kDone ? "" : "Stopped at ",
                           describeProgress(render.progress), describeSeconds(render.progress.seconds),
                           backend->name(), backend->device()));
  if (!saveAndTell(render, outputs, setup.threads, console)) return kExitFailed;
  return isInterrupted ? kExitInterrupted : status;
}

}  // namespace gb
