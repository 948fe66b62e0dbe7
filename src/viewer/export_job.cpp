#include "viewer/export_job.h"

#include "base/platform.h"
#include "io/outputs.h"

namespace gb {

ExportJob::ExportJob(const Scene& scene, const Path& path, int depth, const BackendRequest& backend,
                     const std::function<void()>& wake)
    : outcome_(ended_.get_future()) {
  checkOutput(path, scene);
  const auto work = [=, this](const std::stop_token& stop) -> Message {
    constexpr double kStepSeconds = 0.25;
    const std::unique_ptr<Backend> tracer = openBackend(backend, [](const std::string& /*alreadyTold*/) {});
    const std::unique_ptr<Render> render = startRender(*tracer, scene, {}, backend.threads);
    while (!render->isDone()) {
      render->step(kStepSeconds, stop);
      if (stop.stop_requested()) return {"Cancelled"};
      share_ = static_cast<float>(render->progress().share);
      wake();
    }
    render->finish();
    StillWriter(*render, scene, depth, backend.threads).write(path);
    return {"Exported " + path.string()};
  };
  thread_ = std::jthread([=, this](const std::stop_token& stop) {
    yieldToOtherThreads();
    try {
      ended_.set_value(work(stop));
    } catch (const std::exception& error) {
      ended_.set_value(failureOf(error));
    }
    wake();
  });
}

std::optional<Message> ExportJob::takeOutcome() {
  if (!outcome_.valid() || outcome_.wait_for(std::chrono::seconds(0)) != std::future_status::ready)
    return std::nullopt;
  return outcome_.get();
}

}  // namespace gb
