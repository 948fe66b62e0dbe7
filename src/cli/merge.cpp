#include <fmt/format.h>

#include "backend/cpu/cpu_backend.h"
#include "base/platform.h"
#include "cli/commands.h"
#include "io/checkpoint_file.h"
#include "io/outputs.h"

namespace gb {

int runMerge(const Arguments& arguments) {
  if (arguments.checkpoints.empty() || arguments.outputs.empty())
    throw InputError("merge needs checkpoints and a file to write, as in: merge a.gbh b.gbh -o both.gbh");
  Checkpoint sum = readCheckpoint(arguments.checkpoints.front());
  for (const Path& output : arguments.outputs) checkOutput(output, sum.scene);
  for (const Path& path : std::span(arguments.checkpoints).subspan(1)) {
    // That frees its film before the next one is read.
    sum.settle();
    at({.file = path.string()}, [&] { sum.merge(readCheckpoint(path)); });
  }
  catchInterrupts();

  // With a limit that is reached already, nothing is traced.
  const Scene scene = sum.scene;
  const std::unique_ptr<Backend> backend = openCpuBackend(1);
  const std::unique_ptr<Render> render =
      resumeRender(*backend, std::move(sum), scene, {.samples = 0}, arguments.backend.threads);
  Console console(arguments.quiet);
  render->measureNoise();
  console.note(fmt::format("{}, from {} checkpoints", describeProgress(render->progress()),
                           arguments.checkpoints.size()));
  return writeOutputs(*render, scene, arguments.outputs, arguments, console) ? kExitDone : kExitFailed;
}

}  // namespace gb
