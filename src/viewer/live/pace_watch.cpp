#include "viewer/live/pace_watch.h"

#include <utility>

namespace gb {

void PaceWatch::follow(const Scene& scene) {
  // Until then the size may still be dragged, and the window's picture is still busy with its new shape.
  constexpr double kRestSeconds = 0.25;
  if (std::exchange(size_, countedSize(scene)) != countedSize(scene)) {
    sinceChange_ = {};
    isDue_ = true;
    thread_.request_stop();
  }
  if (result_.valid() && result_.wait_for(std::chrono::seconds(0)) == std::future_status::ready) {
    const ExportPace pace = result_.get();
    if (!isDue_) pace_ = pace;
  }
  if (!isDue_) return;
  if (result_.valid() || sinceChange_.seconds() < kRestSeconds) return wake_();
  isDue_ = false;
  std::packaged_task<ExportPace(const std::stop_token&)> task(
      [scene, medium = medium_, backend = backend_](const std::stop_token& stop) {
        return measurePace(scene, medium, *openBackend(backend, [](const std::string& /*alreadyTold*/) {}),
                           backend.threads, stop);
      });
  result_ = task.get_future();
  thread_ = std::jthread([wake = wake_, task = std::move(task)](const std::stop_token& stop) mutable {
    task(stop);
    wake();
  });
}

}  // namespace gb
