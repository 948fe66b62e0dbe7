#include "animation/stills.h"
#include "cli/commands.h"
#include "cli/console.h"
#include "scene_io/scene_text.h"

namespace gb {

int runScene(const Arguments& arguments) {
  const Scene scene = setupOf(arguments, sourceOf(arguments), printWarning).scene;
  printResult(formatScene(arguments.time ? validStillAt(scene, *arguments.time) : scene));
  return kExitDone;
}

}  // namespace gb
