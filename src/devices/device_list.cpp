#include "devices/choose.h"

#include <fmt/format.h>

#include "base/platform.h"

namespace gb {

std::vector<ListedDevice> listDevices(const BackendRequest& base) {
  std::vector<ListedDevice> list;
  for (const BackendKind kind :
       {BackendKind::kCuda, BackendKind::kGl, BackendKind::kCpu, BackendKind::kReference}) {
    if (base.kind != BackendKind::kAuto && base.kind != kind) continue;
    BackendRequest request = base;
    request.kind = kind;
    const std::string& name = backendNames().at(static_cast<std::size_t>(kind));
    if (kind == BackendKind::kCpu || kind == BackendKind::kReference) {
      list.push_back(
          {request, name, {.name = fmt::format("{}; {}", cpuName(), openBackend(request, {})->device())}});
      continue;
    }
    const GpuSurvey survey = surveyGpus(kind);
    if (survey.gpus.empty()) list.push_back({request, name, {.name = "", .problem = survey.problem}});
    for (unsigned index = 0; index < survey.gpus.size(); ++index) {
      request.device = index;
      if (base.device.value_or(index) == index)
        list.push_back({request, fmt::format("{} {}", name, index), survey.gpus[index]});
    }
  }
  return list;
}

}  // namespace gb
