#include <fmt/format.h>

#include "base/platform.h"
#include "cli/commands.h"
#include "distributed/distributed.h"
#include "scene/numbers.h"

namespace gb {

int runAnimate(const Arguments& arguments) {
  Console console(arguments.quiet);
  const Recording recording =
      recordingOf(arguments, setupOf(arguments, sourceOf(arguments), printWarning), console.noter());
  const std::unique_ptr<Backend> backend = openBackend(arguments.backend, console.noter());
  catchInterrupts();
  std::stop_source stopping;
  const auto show = [&](const RecordingProgress& progress) {
    if (wasInterrupted()) stopping.request_stop();
    console.showProgress(progress.share(), progress.seconds, progress.text());
  };
  orderRecording(*arguments.ranks, recording);
  const RecordingProgress made =
      record(recording, *backend, arguments.backend.threads, stopping.get_token(), show, *arguments.ranks);

  console.note(fmt::format("{}{}{}, in {} on {} ({})", made.done < made.frames ? "Stopped at " : "",
                           made.text(), made.kept > 0 ? fmt::format(" ({} kept)", made.kept) : "",
                           describeSeconds(made.seconds), backend->name(), backend->device()));
  if (made.done > 0) {
    for (const Path& output : recording.outputs) console.note("Wrote " + output.string());
  }
  if (const std::optional<Advice> advice = adviseOnFrames(recording, made.sight))
    printWarning(advice->text());
  return made.done < made.frames ? kExitInterrupted : kExitDone;
}

}  // namespace gb
