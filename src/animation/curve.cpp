#include "animation/curve.h"

#include <algorithm>
#include <cmath>

namespace gb {

TrackCurve::TrackCurve(const Track& track, const Animation& animation)
    : keys_(track.keyframes),
      loops_(animation.loop),
      isLogarithmic_(track.target == "view.span"),
      keepsDigits_(track.target == "view.center") {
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
  return isLogarithmic_ ? keyframe.value.at(part).log() : keyframe.value.at(part).rounded();
}

// A centre's moves may be too small for a double, so they are measured in a unit of their own size.
double TrackCurve::riseOf(std::size_t stretch, std::size_t part, const Decimal& unit) const {
  const Keyframe& from = keys_[stretch];
  const Keyframe& to = keys_[stretch + 1];
  return keepsDigits_ ? ratioOf(to.value.at(part) - from.value.at(part), unit)
                      : heightOf(to, part) - heightOf(from, part);
}

// PCHIP: a weighted harmonic mean of the slopes on either side, which never overshoots.
double TrackCurve::slopeAt(std::size_t index, std::size_t part, const Decimal& unit) const {
  const std::size_t stretches = keys_.size() - 1;
  if (!loops_ && (index == 0 || index == stretches)) return 0;
  const auto lengthAndSlope = [&](std::size_t stretch) {
    const double length = keys_[stretch % stretches + 1].time - keys_[stretch % stretches].time;
    return std::pair(length, riseOf(stretch % stretches, part, unit) / length);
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
    const Decimal unit = keepsDigits_ ? to.value.at(part) - from.value.at(part) : 1;
    const double share = from.ease == Ease::kLinear ? u : u * u * (3 - 2 * u);
    const auto index = static_cast<std::size_t>(&from - keys_.data());
    const double bend = from.ease == Ease::kSmooth
                            ? length * u * (1 - u) *
                                  ((1 - u) * slopeAt(index, part, unit) - u * slopeAt(index + 1, part, unit))
                            : 0;
    const double height = std::lerp(heightOf(from, part), heightOf(to, part), share) + bend;
    if (keepsDigits_) {
      value.at(part) = from.value.at(part) + unit * (share + bend);
    } else {
      value.at(part) = isLogarithmic_ ? Decimal::exp(height) : height;
    }
  }
  return value;
}

}  // namespace gb
