#include "animation/pulses.h"

#include <algorithm>
#include <cmath>

#include "scene/slot.h"

namespace gb {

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

void addPulse(Scene& scene, const Pulse& pulse, double level) {
  if (level == 0) return;
  const Slot slot(pulse.target);
  const Parts value = slot.read(scene);
  slot.write(scene, {value[0] + level * pulse.amount.real(), value[1] + level * pulse.amount.imag()});
  if (!isDeep(scene) && pulse.target == "view.center") scene.view.center = scene.view.center.rounded();
  if (pulse.target == "view.span") scene.view.span = scene.view.span.times(1);
}

}  // namespace gb
