#include "cli/commands.h"
#include "cli/console.h"
#include "cli/scene_options.h"
#include "io/scene_text.h"

namespace gb {

int runScene(const Arguments& arguments) {
  printResult(formatScene(requestOf(arguments).scene));
  return kExitDone;
}

}  // namespace gb
