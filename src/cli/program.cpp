#include "cli/program.h"

#include <algorithm>
#include <map>

#include "cli/commands.h"
#include "io/outputs.h"
#include "viewer/message.h"

namespace gb {

int runCommand(const Arguments& arguments) {
  const std::map<std::string, int (*)(const Arguments&)> commands{
      {"view", runView},   {"render", runRender},   {"animate", runAnimate}, {"merge", runMerge},
      {"scene", runScene}, {"presets", runPresets}, {"devices", runDevices}, {"bench", runBench}};
  return arguments.command.empty() ? kExitDone : commands.at(arguments.command)(arguments);
}

int reportFailure(const std::exception& error, const std::string& prefix) {
  printError(prefix + failureOf(error).text);
  return dynamic_cast<const InputError*>(&error) != nullptr ? kExitBadInput : kExitFailed;
}

std::unique_ptr<Backend> openBackend(const Arguments& arguments, Console& console) {
  return openBackend(arguments.backend, [&console](const std::string& text) { console.note(text); });
}

bool writeOutputs(Render& render, const Scene& look, std::vector<Path> outputs, const Arguments& arguments,
                  Console& console) {
  // A checkpoint can give all the others, so it goes first.
  std::ranges::stable_partition(outputs, isCheckpointName);
  StillWriter writer(render, look, arguments.depth, arguments.backend.threads);
  bool wroteAll = true;
  for (const Path& output : outputs) {
    try {
      writer.write(output);
      console.note("Wrote " + output.string());
    } catch (const std::runtime_error& error) {
      printError(error.what());
      wroteAll = false;
    }
  }
  return wroteAll;
}

}  // namespace gb
