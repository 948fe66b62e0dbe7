#include <fmt/format.h>

#include "base/platform.h"
#include "base/watchdog.h"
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
  const Watchdog interrupt(wasInterrupted);
  std::size_t failuresTold = 0;
  const auto show = [&](const RecordingProgress& progress) {
    while (failuresTold < progress.failures.size()) printError(progress.failures[failuresTold++]);
    console.showProgress(progress.share(), progress.seconds, progress.text());
  };
  orderRecording(*arguments.ranks, recording);
  const RecordingProgress made =
      record(recording, *backend, arguments.backend.threads, interrupt.token(), show, *arguments.ranks);

  console.note(fmt::format("{}{}{}, in {} on {} ({})", made.done < made.frames ? "Stopped at " : "",
                           made.text(), made.kept > 0 ? fmt::format(" ({} kept)", made.kept) : "",
                           describeSeconds(made.seconds), backend->name(), backend->device()));
  for (const Path& output : made.written) console.note("Wrote " + output.string());
  if (!made.failures.empty()) return kExitFailed;
  if (made.done < made.frames) return kExitInterrupted;
  if (const std::optional<Advice> advice = adviseOnFrames(recording, made.sight))
    printWarning(advice->text());
  return kExitDone;
}

}  // namespace gb
