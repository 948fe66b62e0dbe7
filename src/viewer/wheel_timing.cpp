// The benchmarks of the wheel.
#include <algorithm>
#include <cmath>
#include <thread>

#include "viewer/live/live_render.h"
#include "viewer/model/navigation.h"
#include "viewer/viewer.h"

namespace gb {
namespace {

bool isPictureOf(const Frame& frame, const Scene& scene) {
  const bool isLit = frame.picture || std::ranges::any_of(frame.levels, [](const Levels& levels) {
                       return levels.greatest() > 0;
                     });
  return isLit && std::abs(pixelRatio(frame.scene, scene) / std::sqrt(frame.pixelsInEach) - 1) < 0.01;
}

double longestWait(const BackendRequest& backend, Scene scene, int steps,
                   const std::function<void(Scene&, int step)>& turn) {
  constexpr int kLongestPause = 12;
  constexpr double kPatience = 60;
  // The picture's size in a window of 1280x720.
  scene.image = {935, 685};
  LiveRender live(backend, [](const std::string& /*note*/) {}, [] {});
  double longest = 0;
  for (int step = 0; step <= steps; ++step) {
    const Stopwatch stopwatch;
    live.show(scene, {}, std::nullopt);
    for (std::shared_ptr<const Frame> frame; !frame || !isPictureOf(*frame, scene);
         frame = live.status().frame) {
      if (const std::optional<Message> failure = live.takeMessage()) throw std::runtime_error(failure->text);
      if (stopwatch.seconds() > kPatience) throw std::runtime_error("a step of the wheel showed no picture");
      std::this_thread::sleep_for(std::chrono::milliseconds(1));
    }
    // The first only opens the scene.
    if (step > 0) longest = std::max(longest, stopwatch.seconds());
    // Each step comes at another stage of the last one's refining.
    std::this_thread::sleep_for(std::chrono::milliseconds(50 * (step % kLongestPause)));
    turn(scene, step);
  }
  return longest;
}

}  // namespace

std::optional<double> timeWheel(const BackendRequest& backend, const Scene& scene) {
  if (scene.mode == Mode::kEscapeTime)
    return longestWait(backend, scene, 12, [](Scene& shown, int step) {
      zoom(shown, {600, 300}, step % 4 == 3 ? 1 / kZoomPerNotch : kZoomPerNotch);
    });
  Scene whole = scene;
  whole.view.span = View{}.span;
  const auto steps =
      static_cast<int>(std::log(whole.view.span.rounded() / kClosestTrueSpan) / std::log(kZoomPerNotch));
  return longestWait(backend, whole, steps, [](Scene& shown, int /*step*/) {
    zoom(shown, sizeOf(shown.image) / 2.0, kZoomPerNotch);
  });
}

}  // namespace gb
