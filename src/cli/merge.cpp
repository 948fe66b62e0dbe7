#include <fmt/format.h>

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

  const unsigned threads = arguments.backend.threads;
  const Progress progress{.samples = sum.mergedSamples() + sum.counts.samples,
                          .noise = Developer(sum, threads).noise()};
  Console console(arguments.quiet);
  console.note(
      fmt::format("{}, from {} checkpoints", describeProgress(progress), arguments.checkpoints.size()));
  return saveAndTell({sum, progress, Ending::kDone}, outputs, threads, console) ? kExitDone : kExitFailed;
}

}  // namespace gb
