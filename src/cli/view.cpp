#include "base/platform.h"
#include "checkpoint/checkpoint_file.h"
#include "cli/commands.h"
#include "cli/console.h"
#include "still/scene_source.h"
#include "viewer/viewer.h"

namespace gb {

int runView(const Arguments& arguments) {
  const std::string source = arguments.scene.value_or("green");
  const SceneSource opened = openScene(source);
  const SessionSetup setup = setupOf(arguments, opened, printWarning);
  if (opened.checkpoint) requireCountsKept(readCheckpointScene(*opened.checkpoint), setup.scene);
  runViewer({setup.scene, source, setup.limits, arguments.backend, arguments.osc, arguments.stage},
            [&](const std::string& text) { Console(arguments.quiet).note(text); });
  return wasInterrupted() ? kExitInterrupted : kExitDone;
}

}  // namespace gb
