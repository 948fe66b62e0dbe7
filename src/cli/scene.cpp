#include "cli/commands.h"
#include "cli/console.h"
#include "scene_io/scene_link.h"
#include "scene_io/scene_text.h"

namespace gb {

int runScene(const Arguments& arguments) {
  const Scene scene =
      (arguments.time ? stillSetupOf : setupOf)(arguments, sourceOf(arguments), printWarning).scene;
  if (arguments.link && !scene.animation.sound.empty())
    printWarning("a link names no file, so this one leaves the sound out");
  printResult(arguments.link ? linkTo(scene, *arguments.link) + "\n" : formatScene(scene));
  return kExitDone;
}

}  // namespace gb
