#include "viewer/live/cursor_orbit.h"

#include <fmt/format.h>

#include "plan/single_orbit.h"

namespace gb {

CursorOrbit::CursorOrbit(const Scene& scene, Complex c, const std::function<void()>& wake)
    : scene_(scene),
      c_(c),
      limit_(scene.mode == Mode::kEscapeTime ? iterationLimit(scene) : scene.channels.front().maxIterations) {
  constexpr std::int64_t kMostDrawn = 1000;
  constexpr std::int64_t kMostAtOnce = 50'000;
  const SingleOrbit orbit(scene);
  orbit.follow(c, std::min(limit_, kMostDrawn),
               [&](std::int64_t /*step*/, Complex point) { points_.push_back(point); });
  escapeTime_ = orbit.follow(c, std::min(limit_, kMostAtOnce));
  if (escapeTime_ > 0 || limit_ <= kMostAtOnce) return;
  later_.start(
      wake, [this](const std::stop_token& stop) { return SingleOrbit(scene_).follow(c_, limit_, {}, stop); });
}

std::string CursorOrbit::fate() {
  if (later_.isReady()) escapeTime_ = later_.take();
  if (later_.isPending()) return "Following it...";
  return escapeTime_ > 0 ? fmt::format("Escapes at step {}", escapeTime_)
                         : fmt::format("Stays for all {} steps", limit_);
}

}  // namespace gb
