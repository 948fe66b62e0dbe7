#include "viewer/live/pace_watch.h"

#include <utility>

namespace gb {

void PaceWatch::follow(const Scene& scene) {
  // Until then the size may still be dragged, and the window's picture is still busy with its new shape.
  constexpr double kRestSeconds = 0.25;
  if (std::exchange(size_, countedSize(scene)) != countedSize(scene)) {
    sinceChange_ = {};
    isDue_ = true;
    measuring_.stop();
  }
  if (measuring_.isReady()) {
    const ExportPace pace = measuring_.take();
    if (!isDue_) pace_ = pace;
  }
  if (!isDue_) return;
  if (measuring_.isPending() || sinceChange_.seconds() < kRestSeconds) return wake_();
  isDue_ = false;
  measuring_.start(wake_, [scene, medium = medium_, backend = backend_](const std::stop_token& stop) {
    return measurePace(scene, medium, *openBackend(backend, {}), backend.threads, stop);
  });
}

}  // namespace gb
