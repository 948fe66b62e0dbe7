#include "viewer/live/escape_previewer.h"

#include <algorithm>
#include <cmath>

#include "base/stopwatch.h"
#include "viewer/live/framing.h"

namespace gb {

std::optional<Frame> EscapePreviewer::first(Backend& backend, const Scene& scene, double seconds,
                                            const Supervision& supervision) {
  // Fewer would not show where the view is going.
  constexpr double kFewestPixels = 12'000;
  const double affordable = std::max(kFewestPixels, pixelsPerSecond_ * seconds);
  shrink_ = std::max(1.0, std::sqrt(static_cast<double>(scene.image.pixels()) / affordable));
  return trace(backend, scene, supervision);
}

std::optional<Frame> EscapePreviewer::finer(Backend& backend, const Scene& scene,
                                            const Supervision& supervision) {
  constexpr double kSoonEnough = 0.25;
  if (shrink_ < 3 || static_cast<double>(scene.image.pixels()) < pixelsPerSecond_ * kSoonEnough)
    return std::nullopt;
  shrink_ /= 2;
  return trace(backend, scene, supervision);
}

std::optional<Frame> EscapePreviewer::trace(Backend& backend, const Scene& scene,
                                            const Supervision& supervision) {
  Scene small = shrunkScene(scene, shrink_);
  small.escapeTime.supersample = 1;
  const std::unique_ptr<Session> session =
      openSession(backend, {.scene = small, .threads = threads_, .preview = PreviewOptions{}});
  // The reference orbit serves many previews, and says nothing of their pace.
  Stopwatch stopwatch;
  const auto goesOn = [&](const Progress& progress) {
    if (progress.referenceShare < 1) stopwatch = {};
    return !supervision.goesOn || supervision.goesOn(progress);
  };
  const auto pace = [&] {
    return static_cast<double>(small.image.pixels()) / std::max(stopwatch.seconds(), 1e-6);
  };
  if (session->run({supervision.stepSeconds, supervision.abandon, goesOn}) != Ending::kDone) {
    pixelsPerSecond_ = std::min(pixelsPerSecond_, pace());
    return std::nullopt;
  }
  Frame frame = frameOf(*session, small);
  pixelsPerSecond_ = pace();
  frame.pixelsInEach = shrink_ * shrink_;
  frame.maturity = 0;
  frame.asked = scene;
  return frame;
}

}  // namespace gb
