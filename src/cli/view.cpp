#include "checkpoint/checkpoint_file.h"
#include "cli/commands.h"
#include "cli/console.h"
#include "session/scene_source.h"
#include "viewer/viewer.h"

namespace gb {

int runView(const Arguments& arguments) {
  const std::string source = arguments.scene.value_or("green");
  const SessionSetup setup = setupOf(arguments, openScene(source), printWarning);
  if (setup.checkpoint) requireCountsKept(readCheckpointScene(*setup.checkpoint), setup.scene);
  runViewer(setup.scene, source, setup.limits, arguments.backend,
            [&](const std::string& text) { Console(arguments.quiet).note(text); });
  return kExitDone;
}

}  // namespace gb
