// The benchmark of the wheel in a deep zoom.
#include <algorithm>
#include <thread>

#include "viewer/live/live_render.h"
#include "viewer/model/navigation.h"
#include "viewer/viewer.h"

namespace gb {

std::optional<double> timeWheelSteps(const BackendRequest& backend, Scene scene) {
  constexpr int kSteps = 12;
  // The picture's size in a window of 1280x720.
  scene.image = {935, 685};
  LiveRender live(backend, [](const std::string& /*note*/) {}, [] {});
  double longest = 0;
  for (int step = 0; step <= kSteps; ++step) {
    const Stopwatch stopwatch;
    live.show(scene, {}, std::nullopt);
    for (std::shared_ptr<const Frame> frame; !frame || frame->scene.view.center != scene.view.center;
         frame = live.status().frame) {
      if (const std::optional<Message> failure = live.takeMessage()) throw std::runtime_error(failure->text);
      std::this_thread::sleep_for(std::chrono::milliseconds(1));
    }
    // The first only opens the scene.
    if (step > 0) longest = std::max(longest, stopwatch.seconds());
    // Each step comes at another stage of the last one's refining.
    std::this_thread::sleep_for(std::chrono::milliseconds(50 * step));
    zoom(scene, {600, 300}, step % 4 == 3 ? 0.8 : 1.25);
  }
  return longest;
}

}  // namespace gb
