#include "cli/commands.h"
#include "cli/console.h"
#include "scene_io/scene_text.h"

namespace gb {

int runScene(const Arguments& arguments) {
  printResult(formatScene((arguments.time ? stillSetupOf : setupOf)(arguments, sourceOf(arguments), printWarning).scene));
  return kExitDone;
}

}  // namespace gb
