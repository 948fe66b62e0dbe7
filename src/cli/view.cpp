#include "cli/commands.h"
#include "cli/console.h"
#include "cli/scene_options.h"
#include "io/checkpoint_file.h"
#include "viewer/viewer.h"

namespace gb {

int runView(const Arguments& arguments) {
  const Request request = requestOf(arguments, "green");
  if (request.checkpoint) requireCountsKept(readCheckpointScene(*request.checkpoint), request.scene);
  runViewer(request.scene, arguments.scene.value_or("green"), request.limits, arguments.backend,
            [&](const std::string& text) { Console(arguments.quiet).note(text); });
  return kExitDone;
}

}  // namespace gb
