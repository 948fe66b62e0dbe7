#include <map>
#include <new>

#include "cli/commands.h"
#include "cli/console.h"

namespace gb {
namespace {

int run(std::vector<std::string> words) {
  const std::map<std::string, int (*)(const Arguments&)> commands{
      {"view", runView},       {"render", runRender},   {"scene", runScene},
      {"presets", runPresets}, {"devices", runDevices}, {"bench", runBench}};
  const Arguments arguments = parseArguments(std::move(words));
  return arguments.command.empty() ? kExitDone : commands.at(arguments.command)(arguments);
}

}  // namespace
}  // namespace gb

int main(int argc, char** argv) {
  try {
    return gb::run({argv + 1, argv + argc});
  } catch (const gb::InputError& error) {
    gb::printError(error.what());
    return gb::kExitBadInput;
  } catch (const std::bad_alloc&) {
    gb::printError("out of memory");
  } catch (const std::exception& error) {
    gb::printError(error.what());
  }
  return gb::kExitFailed;
}
