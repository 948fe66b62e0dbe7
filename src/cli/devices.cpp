#include <fmt/format.h>
#include <fmt/ranges.h>

#include "cli/commands.h"
#include "devices/choose.h"
#include "devices/self_check.h"

namespace gb {
namespace {

bool passes(ReferenceCheck& check, const ListedDevice& device) {
  std::vector<std::string_view> wrong;
  try {
    wrong = check.differences(*openBackend(device.request, {}));
  } catch (const DeviceError& error) {
    printResult(fmt::format("{:<11}FAILS: {}\n", "", error.what()));
    return false;
  }
  printResult(
      wrong.empty()
          ? fmt::format("{:<11}agrees with the reference on {} scenes\n", "", ReferenceCheck::sceneCount())
          : fmt::format("{:<11}DIFFERS from the reference on: {}\n", "", fmt::join(wrong, ", ")));
  return wrong.empty();
}

}  // namespace

int runDevices(const Arguments& arguments) {
  ReferenceCheck check(arguments.backend.threads);
  int status = kExitDone;
  for (const ListedDevice& device : listDevices(arguments.backend)) {
    const FoundGpu& found = device.found;
    std::string text = found.name;
    if (!found.problem.empty()) text += (text.empty() ? "unusable: " : "; unusable: ") + found.problem;
    if (found.isSoftware) text += "; a software driver, which auto never chooses";
    printResult(fmt::format("{:<11}{}\n", device.label, text));
    const bool checks =
        arguments.check && found.problem.empty() && device.request.kind != BackendKind::kReference;
    if (checks && !passes(check, device)) status = kExitFailed;
  }
  return status;
}

}  // namespace gb
