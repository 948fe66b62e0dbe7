#include "devices/choose.h"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "backend/cpu/cpu_backend.h"
#include "backend/reference/reference_backend.h"
#include "base/error.h"
#include "base/explain.h"
#include "base/platform.h"
#include "devices/double_router.h"
#include "devices/self_check.h"
#include "gpu/cuda/cuda_gpu.h"
#include "gpu/gl/gl_gpu.h"
#include "kernels/gpu/jobs.h"

namespace gb {
namespace {

const std::string& nameOf(BackendKind kind) { return backendNames().at(static_cast<std::size_t>(kind)); }

// In the order in which to try them.
std::vector<unsigned> usableDevices(BackendKind kind, const GpuSurvey& survey,
                                    const BackendRequest& request) {
  if (survey.gpus.empty()) throw DeviceError(survey.problem);
  if (request.device && *request.device >= survey.gpus.size()) {
    throw InputError(fmt::format("there is no {} device {}; 'greenbrot devices' lists them", nameOf(kind),
                                 *request.device),
                     {.file = "--device"});
  }
  std::vector<unsigned> usable;
  for (unsigned index = 0; index < survey.gpus.size(); ++index) {
    if (survey.gpus[index].problem.empty() && request.device.value_or(index) == index)
      usable.push_back(index);
  }
  if (usable.empty()) {
    const FoundGpu& first = survey.gpus[request.device.value_or(0)];
    throw DeviceError(first.name + ": " + first.problem);
  }
  const auto isSoftware = [&](unsigned index) { return survey.gpus[index].isSoftware; };
  if (!std::ranges::all_of(usable, isSoftware)) std::erase_if(usable, isSoftware);
  std::ranges::rotate(usable, usable.begin() + static_cast<std::ptrdiff_t>(request.turn % usable.size()));
  return usable;
}

std::unique_ptr<Backend> openTogether(BackendKind kind, std::span<const unsigned> devices,
                                      const BackendRequest& request, const Notify& notify) {
  std::vector<std::unique_ptr<Gpu>> gpus;
  Throughput throughput;
  for (const unsigned index : devices) {
    const GpuTraits& traits =
        gpus.emplace_back(kind == BackendKind::kCuda ? openCudaGpu(index, request.gpu.isGuest, notify)
                                                     : openGlGpu(index))
            ->traits();
    throughput.inSingle += kWarpLanes * traits.speed;
    throughput.inDouble += kWarpLanes * traits.doubleSpeed;
  }
  std::unique_ptr<Backend> backend = openGpuBackend(nameOf(kind), std::move(gpus), request.gpu);
  requireKnownAnswer(*backend);
  // A back end that was named keeps whatever it can do at all.
  if (request.kind != BackendKind::kAuto && throughput.inDouble > 0) return backend;
  return routeDoubles(std::move(backend), throughput, request.threads, notify);
}

std::unique_ptr<Backend> openGpus(BackendKind kind, const GpuSurvey& survey, const BackendRequest& request,
                                  const Notify& notify) {
  const std::vector<unsigned> usable = usableDevices(kind, survey, request);
  // An OpenGL context belongs to one thread, so one device traces.
  if (request.allDevices && kind == BackendKind::kCuda && usable.size() > 1) {
    // Together, one card might do all of so small a check.
    for (const unsigned& index : usable) openTogether(kind, {&index, 1}, request, notify);
    return openTogether(kind, usable, request, notify);
  }
  for (const unsigned& index : std::span(usable).first(usable.size() - 1)) {
    try {
      return openTogether(kind, {&index, 1}, request, notify);
    } catch (const DeviceError& error) {
      if (notify) notify(fmt::format("{} {} cannot be used: {}", nameOf(kind), index, error.what()));
    }
  }
  return openTogether(kind, {&usable.back(), 1}, request, notify);
}

std::unique_ptr<Backend> explained(std::unique_ptr<Backend> backend, const BackendRequest& request) {
  explain(fmt::format(
      "back end: {} ({}), {}", backend->name(), backend->device(),
      request.kind == BackendKind::kAuto ? "the first that works of cuda, gl and cpu" : "as asked"));
  return backend;
}

}  // namespace

const std::vector<std::string>& backendNames() {
  static const std::vector<std::string> names{"auto", "cuda", "gl", "cpu", "reference"};
  return names;
}

GpuSurvey surveyGpus(BackendKind kind) { return kind == BackendKind::kCuda ? surveyCuda() : surveyGl(); }

std::unique_ptr<Backend> openBackend(const BackendRequest& request, const Notify& notify) {
  const Timed timed("opening the back end");
  for (const BackendKind kind : {BackendKind::kCuda, BackendKind::kGl}) {
    if (request.kind != kind && request.kind != BackendKind::kAuto) continue;
    GpuSurvey survey = surveyGpus(kind);
    if (request.kind == BackendKind::kAuto) {
      if (std::ranges::all_of(survey.gpus, &FoundGpu::isSoftware) && !survey.userCanFix) {
        explain(fmt::format("{} is passed over: {}", nameOf(kind),
                            survey.gpus.empty() ? survey.problem : "it is a software driver"));
        continue;
      }
      for (FoundGpu& gpu : survey.gpus)
        gpu.problem = gpu.isSoftware ? "it is a software driver" : gpu.problem;
    }
    try {
      return explained(openGpus(kind, survey, request, notify), request);
    } catch (const DeviceError& error) {
      const std::string problem = fmt::format("{} cannot be used: {}", nameOf(kind), error.what());
      if (request.kind == kind) throw DeviceError(problem);
      if (notify) notify(problem);
    }
  }
  if (request.kind == BackendKind::kReference)
    return explained(openReferenceBackend(request.threads), request);
  return explained(openCpuBackend(request.threads, request.gpu.allowFastPaths), request);
}

std::vector<ListedDevice> listDevices(const BackendRequest& base) {
  std::vector<ListedDevice> list;
  for (const BackendKind kind :
       {BackendKind::kCuda, BackendKind::kGl, BackendKind::kCpu, BackendKind::kReference}) {
    if (base.kind != BackendKind::kAuto && base.kind != kind) continue;
    BackendRequest request = base;
    request.kind = kind;
    const std::string& name = nameOf(kind);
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
