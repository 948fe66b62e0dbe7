#include <fmt/format.h>

#include "backend/cpu/cpu_backend.h"
#include "base/platform.h"
#include "checkpoint/checkpoint_file.h"
#include "cli/commands.h"

namespace gb {

int runMerge(const Arguments& arguments) {
  if (arguments.checkpoints.empty() || arguments.outputs.empty())
    throw InputError("merge needs checkpoints and a file to write, as in: merge a.gbh b.gbh -o both.gbh");
  Checkpoint sum = readCheckpoint(arguments.checkpoints.front());
  const Outputs outputs = outputsOf(arguments, sum.scene);
  for (const Path& path : std::span(arguments.checkpoints).subspan(1)) {
    // That frees its film before the next one is read.
    sum.settle();
    at({.file = path.string()}, [&] { sum.merge(readCheckpoint(path)); });
  }
  catchInterrupts();

  // With a limit that is reached already, nothing is traced.
  const Scene scene = sum.scene;
  const std::unique_ptr<Backend> backend = openCpuBackend(1);
  const std::unique_ptr<Session> session =
      resumeSession(*backend, std::move(sum), {scene, {.samples = 0}, arguments.backend.threads});
  Console console(arguments.quiet);
  session->measureNoise();
  console.note(fmt::format("{}, from {} checkpoints", describeProgress(session->progress()),
                           arguments.checkpoints.size()));
  return saveAndTell(*session, scene, outputs, console) ? kExitDone : kExitFailed;
}

}  // namespace gb
