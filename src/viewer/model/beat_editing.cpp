#include "viewer/model/beat_editing.h"

#include <algorithm>
#include <cmath>

namespace gb {

double nearestFrame(const Animation& animation, double time) {
  return std::round(time * animation.fps) / animation.fps;
}

double nearestBeat(const Animation& animation, const Beats& beats, double time) {
  return nearestFrame(animation, beats.nearest(animation.soundStart + time) - animation.soundStart);
}

void lastAsLongAs(Animation& animation, const Sound& sound) {
  const double frames = std::floor((sound.seconds() - animation.soundStart) * animation.fps + 1e-6);
  animation.duration = std::clamp(frames, 1.0, static_cast<double>(kMostFrames)) / animation.fps;
}

void loopOnBeats(Animation& animation, const Beats& beats) {
  constexpr std::ptrdiff_t kBar = 4;
  if (beats.times.size() < 2) return;
  const auto beatNear = [&](double time) {
    return std::ranges::lower_bound(beats.times, beats.nearest(time));
  };
  const auto first = std::min(beatNear(animation.soundStart), beats.times.end() - 2);
  std::ptrdiff_t count = std::max<std::ptrdiff_t>(1, beatNear(*first + animation.duration) - first);
  if (count >= kBar) count = std::min(count + 1, beats.times.end() - 1 - first) / kBar * kBar;
  animation.soundStart = std::round(*first * 1000) / 1000;
  animation.duration = std::max(1 / animation.fps, nearestFrame(animation, first[count] - *first));
  animation.loop = true;
}

void TempoTapper::tap(Animation& animation, double now, std::optional<double> playhead) {
  constexpr double kLongestBeat = 2;
  constexpr std::size_t kLeastTaps = 3;
  if (!taps_.empty() && now - taps_.back() > kLongestBeat) taps_.clear();
  taps_.push_back(now);
  if (taps_.size() < kLeastTaps) return;
  const EvenBeats fitted = fitEvenBeats(taps_);
  animation.tempo = std::clamp(std::round(10 * fitted.tempo) / 10, 1.0, 1000.0);
  if (!playhead) return;
  // The line through all taps says better than the last one alone where that beat was.
  const double lateness = now - fitted.firstBeat - 60 / fitted.tempo * static_cast<double>(taps_.size() - 1);
  animation.firstBeat =
      std::max(0.0, std::round(1000 * (animation.soundStart + *playhead - lateness)) / 1000);
}

}  // namespace gb
