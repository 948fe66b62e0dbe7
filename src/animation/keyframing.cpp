#include "animation/keyframing.h"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <utility>

namespace gb {
namespace {

std::vector<Keyframe>& keysOf(Animation& animation, const std::string& target) {
  const auto found = std::ranges::find(animation.tracks, target, &Track::target);
  return found != animation.tracks.end() ? found->keyframes
                                         : animation.tracks.emplace_back(Track{target, {}}).keyframes;
}

std::string channelPrefix(std::size_t channel) { return fmt::format("channel.{}.", channel); }

}  // namespace

const Keyframe* findKeyframeAt(const Animation& animation, std::string_view target, double time) {
  const Track* track = animation.findTrack(target);
  if (track == nullptr) return nullptr;
  const auto keyframe = std::ranges::lower_bound(track->keyframes, time - kSameTime, {}, &Keyframe::time);
  return keyframe != track->keyframes.end() && keyframe->time <= time + kSameTime ? &*keyframe : nullptr;
}

Keyframe* findKeyframeAt(Animation& animation, std::string_view target, double time) {
  return const_cast<Keyframe*>(findKeyframeAt(std::as_const(animation), target, time));
}

void setKeyframe(Animation& animation, const std::string& target, double time, const Parts& value) {
  if (Keyframe* keyframe = findKeyframeAt(animation, target, time)) {
    keyframe->value = value;
    return;
  }
  std::vector<Keyframe>& keyframes = keysOf(animation, target);
  keyframes.insert(std::ranges::upper_bound(keyframes, time, {}, &Keyframe::time), {time, value});
}

void removeKeyframes(Animation& animation, const std::string& target, double first, double last) {
  std::erase_if(keysOf(animation, target), [&](const Keyframe& keyframe) {
    return keyframe.time >= first - kSameTime && keyframe.time <= last + kSameTime;
  });
  std::erase_if(animation.tracks, [](const Track& track) { return track.keyframes.empty(); });
}

std::vector<Spin> coefficientSpins(const Scene& scene) {
  std::vector<std::string> names = scene.orbit.formula.names();
  std::erase_if(names,
                [&](const std::string& name) { return !channelCoefficients(scene, 0).contains(name); });
  if (names.size() < 3) return {};
  names.resize(3);
  std::vector<Spin> spins;
  const auto add = [&](const std::string& prefix) {
    std::ranges::transform(names, spins.emplace_back().targets.begin(),
                           [&](const std::string& name) { return prefix + "coefficients." + name; });
  };
  const auto countIn = [&](const Coefficients& values) {
    return std::ranges::count_if(names, [&](const std::string& name) { return values.contains(name); });
  };
  // Channels go first, since they take what they lack from the scene, and must not find it turned already.
  const bool sceneHasAll = countIn(scene.coefficients) == 3;
  for (std::size_t channel = 0; channel < scene.channels.size(); ++channel) {
    if (!sceneHasAll || countIn(scene.channels[channel].coefficients) > 0) add(channelPrefix(channel));
  }
  if (sceneHasAll) add("");
  return spins;
}

void removeChannel(Scene& scene, std::size_t channel) {
  Animation& animation = scene.animation;
  animation.removeIf([&](const std::string& target) { return target.starts_with(channelPrefix(channel)); });
  for (std::size_t later = channel + 1; later < scene.channels.size(); ++later) {
    const auto renumber = [&, prefix = channelPrefix(later)](std::string& target) {
      if (target.starts_with(prefix)) target.replace(0, prefix.size(), channelPrefix(later - 1));
    };
    for (Track& track : animation.tracks) renumber(track.target);
    for (Pulse& pulse : animation.pulses) renumber(pulse.target);
    for (Spin& spin : animation.spins) std::ranges::for_each(spin.targets, renumber);
  }
  scene.channels.erase(scene.channels.begin() + static_cast<std::ptrdiff_t>(channel));
}

bool isAnimated(const Animation& animation, std::string_view ending) {
  const auto matches = [&](const std::string& target) { return target.ends_with(ending); };
  return std::ranges::any_of(animation.tracks, matches, &Track::target) ||
         std::ranges::any_of(animation.pulses, matches, &Pulse::target) ||
         std::ranges::any_of(animation.spins,
                             [&](const Spin& spin) { return std::ranges::any_of(spin.targets, matches); });
}

}  // namespace gb
