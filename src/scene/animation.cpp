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

void validatePulse(const Scene& scene, const Pulse& pulse) {
  const Slot::Kind kind = slotIn(scene, pulse.target).kind();
  if (kind == Slot::Kind::kColor)
    throw InputError("a pulse moves a number, and " + pulse.target + " is a colour");
  if (kind != Slot::Kind::kComplex && pulse.amount.imag() != 0)
    throw InputError(pulse.target + " is real, so its pulse's amount must be too");
  if (pulse.band[0] >= pulse.band[1])
    throw InputError("a band goes from a lower frequency to a higher one, as in [30, 150]");
}

// A scene may come from a stranger. Two slashes at the start name another computer on Windows.
void validateSoundName(std::string_view name) {
  const bool isShare =
      name.size() > 1 && name.substr(0, 2).find_first_not_of("/\\") == std::string_view::npos;
  if (isShare || name.find("://") != std::string_view::npos)
    throw InputError(quote(name) + " is an address, and the sound must be a file on this computer");
  if (name.find('\0') != std::string_view::npos) throw InputError(quote(name) + " cannot be a file's name");
}

}  // namespace

std::size_t Animation::frameCount() const {
  const std::int64_t frames = std::llround(duration * fps);
  if (frames < 1 || frames > kMostFrames) {
    throw InputError(
        fmt::format("{} s at {} fps is {} frames; the limits are 1 and 1,000,000", duration, fps, frames),
        {.key = "animation.duration"});
  }
  return static_cast<std::size_t>(frames);
}

void Animation::nameSoundFrom(const Path& folder) {
  if (sound.empty()) return;
  const Path file = std::filesystem::absolute(soundFile()).lexically_normal();
  const Path within = file.lexically_relative(folder.lexically_normal());
  sound = (within.empty() || *within.begin() == ".." ? file : within).generic_string();
  heard.folder = folder;
}

const Track* Animation::findTrack(std::string_view target) const {
  const auto found = std::ranges::find(tracks, target, &Track::target);
  return found == tracks.end() ? nullptr : &*found;
}

void Animation::removeIf(const std::function<bool(const std::string&)>& matches) {
  std::erase_if(tracks, [&](const Track& track) { return matches(track.target); });
  std::erase_if(pulses, [&](const Pulse& pulse) { return matches(pulse.target); });
  std::erase_if(spins, [&](const Spin& spin) { return std::ranges::any_of(spin.targets, matches); });
}

void validateKeyframes(const Track& track) {
  if (track.keyframes.empty()) throw InputError("the track of " + track.target + " has no keyframes");
  if (const auto twin = std::ranges::adjacent_find(track.keyframes, {}, &Keyframe::time);
      twin != track.keyframes.end())
    throw InputError(fmt::format("{} has two keyframes at time {}", track.target, twin->time));
}

void validateAnimation(const Scene& scene) {
  at({.key = "animation.sound"}, [&] { validateSoundName(scene.animation.sound); });
  // A still may have any duration.
  if (!scene.animation.moves()) return;
  static_cast<void>(scene.animation.frameCount());
  at({.key = "animation.track"}, [&] { validateTracks(scene); });
  for (const Spin& spin : scene.animation.spins)
    at({.key = "animation.spin"}, [&] { validateSpin(scene, spin); });
  for (const Pulse& pulse : scene.animation.pulses)
    at({.key = "animation.pulse"}, [&] { validatePulse(scene, pulse); });
}

}  // namespace gb
