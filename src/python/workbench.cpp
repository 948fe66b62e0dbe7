#include "python/workbench.h"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <tuple>

#include "base/explain.h"
#include "cli/jobs.h"

namespace gb {
namespace {

auto choiceOf(const BackendRequest& request) {
  return std::tuple(request.kind, request.device, request.allDevices, request.threads);
}

std::unique_ptr<Session> goOnFrom(const FinishedRender& earlier, Backend& backend,
                                  const SessionSetup& setup) {
  // Recolouring only reads the counts, so it can share them.
  const bool addsSamples =
      setup.limits.orSamplesOf(setup.scene).samples.value_or(UINT64_MAX) > earlier.progress().samples;
  return resumeSession(backend, addsSamples ? earlier.checkpoint().fork() : earlier.checkpoint(), setup);
}

RenderAndFailure completeFor(Call& call, std::unique_ptr<Session> session, const Outputs& outputs) {
  constexpr double kStepSeconds = 0.2;
  const auto goesOn = [&](const Progress& progress) {
    call.showProgress(progress.share, progress.seconds, describeProgress(progress));
    return true;
  };
  const std::stop_token abandon = outputs.paths.empty() ? call.stopping() : call.abandoning();
  // It is the last thing told that says why a render had to be rescued.
  std::string told;
  const unsigned threads = session->threads();
  const Render render =
      complete(std::move(session), outputs, {kStepSeconds, abandon, goesOn, call.stopping()},
               [&](const std::string& text) { call.warn(told = text); });
  if (render.ending == Ending::kAbandoned ||
      (render.ending == Ending::kPaused && render.progress.samples == 0))
    return {};
  StillWriter writer(render.work, render.work.scene, threads);
  const std::string unwritten = saveAll(writer, outputs);
  if (render.ending == Ending::kPaused) return {nullptr, unwritten};
  const auto finished = std::make_shared<FinishedRender>(render, writer.picture(), threads);
  if (render.ending == Ending::kRescued) return {finished, told};
  if (const std::optional<Advice> advice = adviseOn(render.work.scene, writer.sight()))
    call.warn(advice->text());
  return {finished, unwritten};
}

}  // namespace

void Workbench::withBackend(Call& call, const BackendRequest& request,
                            const std::function<void(Backend&)>& use) {
  warn_ = call.warner();
  if (choiceOf(request) != choiceOf(opened_)) close();
  opened_ = request;
  opened_.gpu.isGuest = true;
  try {
    if (!backend_) backend_ = openBackend(opened_, [this](const std::string& text) { warn_(text); });
    use(*backend_);
  } catch (const DeviceError&) {
    close();
    throw;
  }
}

RenderAndFailure Workbench::render(Call& call, const Arguments& arguments, const SceneSource& source,
                                   const FinishedRender* earlier) {
  const Explaining explaining(arguments.verbose);
  const SessionSetup setup = stillSetupOf(arguments, source, call.warner());
  const Outputs outputs = outputsOf(arguments, setup.scene);
  RenderAndFailure outcome;
  withBackend(call, arguments.backend, [&](Backend& backend) {
    outcome = completeFor(call,
                          earlier != nullptr ? goOnFrom(*earlier, backend, setup)
                                             : openOrResume(backend, setup, source.checkpoint),
                          outputs);
  });
  if (!outcome.second.empty()) close();
  return outcome;
}

void Workbench::animate(Call& call, const Arguments& arguments, const SceneSource& source) {
  const Explaining explaining(arguments.verbose);
  const Recording recording =
      recordingOf(arguments, setupOf(arguments, source, call.warner()), call.warner());
  const auto show = [&](const RecordingProgress& progress) {
    call.showProgress(progress.share(), progress.seconds, progress.text());
  };
  withBackend(call, arguments.backend, [&](Backend& backend) {
    const RecordingProgress made =
        record(recording, backend, arguments.backend.threads, call.stopping(), show);
    if (!made.failures.empty()) throw WriteError(fmt::format("{}", fmt::join(made.failures, "\n")));
    if (made.done < made.frames) return;
    if (const std::optional<Advice> advice = adviseOnFrames(recording, made.sight)) call.warn(advice->text());
  });
}

}  // namespace gb
