#include "animation/stills.h"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <numbers>
#include <numeric>

#include "animation/curve.h"
#include "base/error.h"
#include "scene/slot.h"

namespace gb {
namespace {

// While the span changes, the centre moves in step with it. One point of the plane then stays where it is on
// the screen, and the target never leaves the view.
Parts centerAt(const TrackCurve& center, const TrackCurve& span, double time) {
  const auto [from, to, now] = center.stretchAt(time);
  const Decimal first = span.at(from.time)[0];
  const Decimal last = span.at(to.time)[0];
  if (std::abs(first.log() - last.log()) <= 1e-9) return center.at(time);
  // From the closer end, which needs all its digits.
  const Parts& close = first < last ? from.value : to.value;
  const Parts& far = first < last ? to.value : from.value;
  const auto [least, greatest] = std::minmax(first, last);
  const Decimal share = (span.at(now)[0] - least).over(greatest - least);
  return {close[0] + share * (far[0] - close[0]), close[1] + share * (far[1] - close[1])};
}

void turn(Scene& scene, const Spin& spin, double degrees) {
  const Complex angle = turnBy(degrees);
  const double length = std::hypot(spin.axis[0], spin.axis[1], spin.axis[2]);
  const std::array slots{Slot(spin.targets[0]), Slot(spin.targets[1]), Slot(spin.targets[2])};
  std::array<double, 3> axis{};
  std::array<Complex, 3> vector{};
  Complex along;
  for (std::size_t index = 0; index < 3; ++index) {
    const Parts parts = slots.at(index).read(scene);
    axis.at(index) = spin.axis.at(index) / length;
    vector.at(index) = {parts[0].rounded(), parts[1].rounded()};
    along += axis.at(index) * vector.at(index);
  }
  for (std::size_t index = 0; index < 3; ++index) {
    const std::size_t next = (index + 1) % 3;
    const std::size_t last = (index + 2) % 3;
    const Complex onAxis = along * axis.at(index);
    const Complex across = axis.at(next) * vector.at(last) - axis.at(last) * vector.at(next);
    const Complex turned = angle == 1.0
                               ? vector.at(index)
                               : onAxis + (vector.at(index) - onAxis) * angle.real() + across * angle.imag();
    slots.at(index).write(scene, {turned.real(), turned.imag()});
  }
}

// An escape-time picture has one for each point of a pixel, besides the one at its centre.
std::size_t momentPairs(const Scene& still) {
  constexpr std::size_t kMostPairs = 16;
  const auto side = static_cast<std::size_t>(still.escapeTime.supersample);
  return still.mode == Mode::kEscapeTime ? std::min(side * side / 2, kMostPairs) : kMostPairs;
}

void addPulse(Scene& scene, const Pulse& pulse, double level) {
  if (level == 0) return;
  const Slot slot(pulse.target);
  const Parts value = slot.read(scene);
  slot.write(scene, {value[0] + level * pulse.amount.real(), value[1] + level * pulse.amount.imag()});
  if (!isDeep(scene) && pulse.target == "view.center") scene.view.center = scene.view.center.rounded();
  if (pulse.target == "view.span") scene.view.span = scene.view.span.times(1);
}

}  // namespace

Scene poseAt(const Scene& scene, double time) {
  const Animation& animation = scene.animation;
  const Track* span = animation.findTrack("view.span");
  Scene posed = scene;
  for (const Track& track : animation.tracks) {
    const Slot slot(track.target);
    if (!slot.isIn(scene)) continue;
    const TrackCurve curve(track, animation);
    const bool followsSpan = span != nullptr && track.target == "view.center";
    slot.write(posed, followsSpan ? centerAt(curve, TrackCurve(*span, animation), time) : curve.at(time));
  }
  // Between keyframes, a centre has many more digits than a wide view has any use for.
  if (const Track* center = animation.findTrack("view.center"); center != nullptr && !isDeep(posed)) {
    const Parts parts{posed.view.center.re, posed.view.center.im};
    if (std::ranges::count(center->keyframes, parts, &Keyframe::value) == 0)
      posed.view.center = posed.view.center.rounded();
  }
  return posed;
}

Scene stillAt(const Scene& scene, double time) {
  Scene still = poseAt(scene, time);
  for (const Spin& spin : scene.animation.spins)
    turn(still, spin, 360 * spin.turns * time / scene.animation.duration);
  for (const Pulse& pulse : scene.animation.pulses)
    addPulse(still, pulse, levelAt(scene.animation, pulse, time));
  const Animation& clock = scene.animation;
  still.animation = {
      .duration = clock.duration, .fps = clock.fps, .loop = clock.loop, .shutter = clock.shutter};
  // Stops may pass each other.
  still.tone.palette.sort();
  still.spectrum.palette.sort();
  if (Interval& range = still.spectrum.range; range[0] == range[1] && range != scene.spectrum.range)
    range[1] += 1e-6;
  std::vector<Stop>& stops = still.escapeTime.stops;
  std::ranges::stable_sort(stops, {}, &Stop::iterations);
  stops.erase(std::ranges::unique(stops, {}, &Stop::iterations).begin(), stops.end());
  return still;
}

Scene validStillAt(const Scene& scene, double time) {
  Scene still = stillAt(scene, time);
  at({.file = fmt::format("at {:g} s", time)}, [&] { validate(still); });
  return still;
}

std::vector<Scene> shutterMoments(const Scene& scene, const Scene& still, double time) {
  if (scene.animation.shutter == 0) return {};
  const std::size_t pairs = momentPairs(still);
  auto stride = static_cast<std::size_t>(static_cast<double>(pairs) * (2 - std::numbers::phi));
  while (std::gcd(stride, pairs) != 1) ++stride;
  std::vector<Scene> moments(2 * pairs, still);
  for (std::size_t index = 0; index < moments.size(); ++index) {
    // Each is followed by its opposite, which keeps the blur centred.
    const double share =
        (static_cast<double>(index / 2 * stride % pairs) + 0.5) / static_cast<double>(moments.size());
    const Scene then = stillAt(
        scene, time + (index % 2 == 0 ? share : -share) * scene.animation.shutter / scene.animation.fps);
    // Limits and the region shape the film and the sampler, so they are the frame's own throughout.
    Scene& moment = moments[index];
    moment.view = then.view;
    moment.orbit.escapeRadius = then.orbit.escapeRadius;
    moment.coefficients = then.coefficients;
    for (std::size_t channel = 0; channel < then.channels.size(); ++channel)
      moment.channels[channel].coefficients = then.channels[channel].coefficients;
  }
  if (std::ranges::count(moments, still) == std::ssize(moments)) moments.clear();
  return moments;
}

// It looks back from the time itself and keeps no state, so a frame is the same alone as in a whole run.
double levelAt(const Animation& animation, const Pulse& pulse, double time) {
  // A sound that has faded to this is forgotten.
  constexpr double kFaintest = 1e-4;
  if (!animation.heard.levels || !animation.heard.levels->contains(pulse.band)) return 0;
  const std::vector<float>& amplitudes = animation.heard.levels->at(pulse.band);
  const double now = (animation.soundStart + time) * kLevelsPerSecond;
  if (now < 0 || amplitudes.empty()) return 0;
  const auto latest = static_cast<std::size_t>(std::min(now, static_cast<double>(amplitudes.size() - 1)));
  const double since = now - static_cast<double>(latest);
  const double next = latest + 1 < amplitudes.size() ? double{amplitudes[latest + 1]} : 0;
  double level = std::lerp(double{amplitudes[latest]}, next, std::min(since, 1.0));
  if (pulse.release == 0) return level;
  const double fall = std::exp(-1 / (pulse.release * kLevelsPerSecond));
  double left = std::pow(fall, since);
  // No amplitude is above 1, so nothing earlier can win once less than the level is left of it.
  for (std::size_t index = latest + 1; index-- > 0 && left > std::max(level, kFaintest);) {
    level = std::max(level, left * double{amplitudes[index]});
    left *= fall;
  }
  return level;
}

}  // namespace gb
