#include "animation/curve.h"

#include <algorithm>
#include <cmath>

namespace gb {

TrackCurve::TrackCurve(const Track& track, const Animation& animation)
    : keys_(track.keyframes), loops_(animation.loop), isLogarithmic_(track.target == "view.span") {
  if (!loops_) return;
  // A sum such as 0.1 + 0.2 may miss the keyframe that is meant to close the lap.
  const double slack = 1e-9 * animation.duration;
  Keyframe again = keys_.front();
  again.time += animation.duration;
  std::erase_if(keys_, [&](const Keyframe& keyframe) { return keyframe.time > again.time + slack; });
  if (keys_.back().time < again.time - slack) keys_.push_back(again);
}

TrackCurve::Stretch TrackCurve::stretchAt(double time) const {
  const double first = keys_.front().time;
  const double lap = keys_.back().time - first;
  if (loops_ && lap > 0 && (time < first || time > keys_.back().time))
    time = std::max(first, time - lap * std::floor((time - first) / lap));
  const auto next = std::ranges::upper_bound(keys_, time, {}, &Keyframe::time);
  if (next == keys_.begin()) return {*next, *next, time};
  const Keyframe& from = *std::prev(next);
  const bool holds = next == keys_.end() || from.ease == Ease::kHold || from.time == time;
  return {from, holds ? from : *next, time};
}

double TrackCurve::heightOf(const Keyframe& keyframe, std::size_t part) const {
  return isLogarithmic_ ? std::log(keyframe.value.at(part)) : keyframe.value.at(part);
}

// PCHIP: a weighted harmonic mean of the slopes on either side, which never overshoots.
double TrackCurve::slopeAt(const Keyframe& keyframe, std::size_t part) const {
  const auto index = static_cast<std::size_t>(&keyframe - keys_.data());
  const std::size_t stretches = keys_.size() - 1;
  if (!loops_ && (index == 0 || index == stretches)) return 0;
  const auto lengthAndSlope = [&](std::size_t stretch) {
    const Keyframe& from = keys_[stretch % stretches];
    const Keyframe& to = keys_[stretch % stretches + 1];
    return std::pair(to.time - from.time,
                     (heightOf(to, part) - heightOf(from, part)) / (to.time - from.time));
  };
  const auto [before, slopeBefore] = lengthAndSlope(index + stretches - 1);
  const auto [after, slopeAfter] = lengthAndSlope(index);
  if (!(slopeBefore * slopeAfter > 0)) return 0;
  const double slope =
      3 * (before + after) / ((2 * after + before) / slopeBefore + (after + 2 * before) / slopeAfter);
  return std::isfinite(slope) ? slope : 0;
}

Parts TrackCurve::at(double time) const {
  const auto [from, to, now] = stretchAt(time);
  Parts value = from.value;
  for (std::size_t part = 0; part < value.size(); ++part) {
    if (from.value.at(part) == to.value.at(part)) continue;
    const double length = to.time - from.time;
    const double u = (now - from.time) / length;
    double height = std::lerp(heightOf(from, part), heightOf(to, part),
                              from.ease == Ease::kLinear ? u : u * u * (3 - 2 * u));
    if (from.ease == Ease::kSmooth)
      height += length * u * (1 - u) * ((1 - u) * slopeAt(from, part) - u * slopeAt(to, part));
    value.at(part) = isLogarithmic_ ? std::exp(height) : height;
  }
  return value;
}

}  // namespace gb
