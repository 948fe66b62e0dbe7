#include "cli/program.h"

#include <algorithm>
#include <map>

#include "cli/commands.h"
#include "session/request.h"
#include "session/scene_source.h"

namespace gb {

int runCommand(const Arguments& arguments) {
  const std::map<std::string, int (*)(const Arguments&)> commands{
      {"view", runView},   {"render", runRender},   {"animate", runAnimate}, {"merge", runMerge},
      {"scene", runScene}, {"presets", runPresets}, {"devices", runDevices}, {"bench", runBench}};
  return arguments.command.empty() ? kExitDone : commands.at(arguments.command)(arguments);
}

int reportFailure(const std::exception& error, const std::string& prefix) {
  printError(prefix + describeFailure(error));
  return dynamic_cast<const InputError*>(&error) != nullptr ? kExitBadInput : kExitFailed;
}

std::unique_ptr<Backend> openBackend(const Arguments& arguments, Console& console) {
  return openBackend(arguments.backend, [&console](const std::string& text) { console.note(text); });
}

SceneSource sourceOf(const Arguments& arguments) {
  return arguments.scene ? openScene(*arguments.scene) : SceneSource{};
}

SessionSetup setupOf(const Arguments& arguments, SceneSource source) {
  SessionSetup setup =
      setupOf(std::move(source), arguments.edits, arguments.limits, arguments.backend.threads);
  for (const std::string& warning : setup.warnings) printWarning(warning);
  return setup;
}

bool saveAndTell(Session& session, const Scene& look, const Outputs& outputs, Console& console) {
  const bool wroteAll = session.save(
      look, outputs, [&](const Path& path) { console.note("Wrote " + path.string()); }, printError);
  if (const std::optional<Advice> advice = adviseOn(look, session.sight())) printWarning(advice->text());
  return wroteAll;
}

}  // namespace gb
