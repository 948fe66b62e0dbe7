#include "scene/animation.h"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <set>

#include "base/error.h"
#include "base/text.h"
#include "scene/slot.h"

namespace gb {
namespace {

Slot slotIn(const Scene& scene, const std::string& target) {
  Slot slot(target);
  if (!slot.isIn(scene)) throw InputError(fmt::format("unknown target: the scene has no {}", quote(target)));
  return slot;
}

void validateTracks(const Scene& scene) {
  std::set<std::string> seen;
  for (const Track& track : scene.animation.tracks) {
    slotIn(scene, track.target);
    if (!seen.insert(track.target).second) throw InputError(track.target + " has two tracks");
    validateKeyframes(track);
    if (track.target != "view.span") continue;
    for (const Keyframe& keyframe : track.keyframes) requireSpanFor(scene.mode, keyframe.value[0]);
  }
}

void validateSpin(const Scene& scene, const Spin& spin) {
  for (const std::string& target : spin.targets) {
    if (slotIn(scene, target).kind() == Slot::Kind::kColor)
      throw InputError("a spin turns numbers, and " + target + " is a colour");
    if (std::ranges::count(spin.targets, target) > 1) throw InputError("a spin has " + target + " twice");
  }
  if (spin.axis == std::array<double, 3>{}) throw InputError("a spin's axis cannot be zero");
}

}  // namespace

const std::vector<std::string>& easeNames() {
  static const std::vector<std::string> names{"smooth", "linear", "hold"};
  return names;
}

std::size_t Animation::frameCount() const {
  const std::int64_t frames = std::llround(duration * fps);
  if (frames < 1 || frames > kMostFrames) {
    throw InputError(
        fmt::format("{} s at {} fps is {} frames; the limits are 1 and 1,000,000", duration, fps, frames),
        {.key = "animation.duration"});
  }
  return static_cast<std::size_t>(frames);
}

const Track* Animation::findTrack(std::string_view target) const {
  const auto found = std::ranges::find(tracks, target, &Track::target);
  return found == tracks.end() ? nullptr : &*found;
}

void validateKeyframes(const Track& track) {
  if (track.keyframes.empty()) throw InputError("the track of " + track.target + " has no keyframes");
  if (const auto twin = std::ranges::adjacent_find(track.keyframes, {}, &Keyframe::time);
      twin != track.keyframes.end())
    throw InputError(fmt::format("{} has two keyframes at time {}", track.target, twin->time));
}

void validateAnimation(const Scene& scene) {
  // A still may have any duration.
  if (!scene.animation.moves()) return;
  static_cast<void>(scene.animation.frameCount());
  at({.key = "animation.track"}, [&] { validateTracks(scene); });
  for (const Spin& spin : scene.animation.spins)
    at({.key = "animation.spin"}, [&] { validateSpin(scene, spin); });
}

}  // namespace gb
