#include <fmt/format.h>

#include "cli/commands.h"
#include "cli/console.h"

namespace gb {

int runPresets(const Arguments& /*arguments*/) {
  for (const std::string& name : presetNames())
    printResult(fmt::format("{:<20} {}\n", name, presetScene(name).title));
  return kExitDone;
}

}  // namespace gb
