// Runs a command, and turns its failure into an exit status.

#include <map>

#include "base/explain.h"
#include "base/platform.h"
#include "cli/commands.h"

namespace gb {

int runCommand(const Arguments& arguments) {
  const std::map<std::string, int (*)(const Arguments&)> commands{
      {"view", runView},   {"render", runRender},   {"animate", runAnimate}, {"merge", runMerge},
      {"scene", runScene}, {"presets", runPresets}, {"devices", runDevices}, {"bench", runBench}};
  const Explaining explaining(arguments.verbose);
  return arguments.command.empty() ? kExitDone : commands.at(arguments.command)(arguments);
}

Arguments parseForThisMachine(std::vector<std::string> words) {
  Arguments defaults;
  defaults.backend.threads = coreCount();
  return parseArguments(std::move(words), defaults);
}

int runProgram(std::vector<std::string> words) {
  try {
    return runCommand(parseForThisMachine(std::move(words)));
  } catch (const std::exception& error) {
    return reportFailure(error);
  }
}

int reportFailure(const std::exception& error, const std::string& prefix) {
  printError(prefix + describeFailure(error));
  return dynamic_cast<const InputError*>(&error) != nullptr ? kExitBadInput : kExitFailed;
}

bool saveAndTell(const Render& render, const Outputs& outputs, unsigned threads, Console& console) {
  StillWriter writer(render.work, render.work.scene, threads);
  const bool wroteAll =
      writer.save(outputs, [&](const Path& path) { console.note("Wrote " + path.string()); }, printError);
  if (wasInterrupted()) return wroteAll;
  const Sight sight = wroteAll && render.ending == Ending::kDone ? writer.sight() : Sight::kPicture;
  if (render.progress.samples == 0) {
    printWarning(
        "the time was up before any orbits had ended, so the picture is blank. Try a longer --time, or fewer --iterations");
  } else if (const std::optional<Advice> advice = adviseOn(render.work.scene, sight))
    printWarning(advice->text());
  return wroteAll;
}

}  // namespace gb
