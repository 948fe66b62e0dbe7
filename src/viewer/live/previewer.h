// Traces coarse frames within a time budget. Each reuses the last one's picture, and what its sampler learnt.
#pragma once

#include <atomic>

#include "base/pace.h"
#include "session/session.h"
#include "viewer/live/frame.h"

namespace gb {

// For one thread, but for the two setters.
class Previewer {
 public:
  Previewer(double seconds, unsigned threads);

  [[nodiscard]] double seconds() const { return seconds_; }
  void setSeconds(double seconds) { seconds_ = seconds; }
  void setFiltering(bool filters) { filters_ = filters; }

  // Calls `show` unless it is asked to stop, and learns afterwards.
  void trace(Backend& backend, const Scene& scene, const Limits& limits, const std::stop_token& stop,
             const std::function<void(Frame)>& show);
  // Whether another preview of the scene would improve on the last.
  [[nodiscard]] bool addsUp(const Scene& scene) const { return filters_ && scene.mode != Mode::kEscapeTime; }
  // For a whole picture that is that mature.
  [[nodiscard]] Filtering filteringFor(const Scene& scene, double maturity) const;
  void learnFrom(const Session& session) { priors_ = session.priors(); }
  // Takes the frame's past.
  void remember(Frame& frame);

 private:
  [[nodiscard]] Filtering filteringOfPreview(const Scene& scene) const;
  void resize(const Frame& frame, double framingSeconds);

  std::atomic<double> seconds_;
  std::atomic<bool> filters_ = true;
  unsigned threads_;
  double pixels_;
  // Of making the last frame.
  double pixelsPerSecond_ = 0;
  double shrink_ = 1;
  Priors priors_;
  // For wide views, and for close ones, whose samples take several times as long.
  std::array<Pace, 2> paces_{Pace(1), Pace(1)};
  std::uint64_t count_ = 0;
  std::shared_ptr<const FilterPast> past_;
  Scene sceneOfPast_;
};

}  // namespace gb
