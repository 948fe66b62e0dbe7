// Edits an animation's keyframes and spins.
#pragma once

#include "scene/scene.h"

namespace gb {

// A typed time and the time of its frame may differ in the last digits.
inline constexpr double kSameTime = 1e-6;

// Null unless the target has a keyframe at that time.
Keyframe* findKeyframeAt(Animation& animation, std::string_view target, double time);
const Keyframe* findKeyframeAt(const Animation& animation, std::string_view target, double time);

// Adds the track or the keyframe if need be. A keyframe that is there keeps its ease.
void setKeyframe(Animation& animation, const std::string& target, double time, const Parts& value);

// Those from `first` to `last`. A track goes with its last keyframe.
void removeKeyframes(Animation& animation, const std::string& target, double first, double last);

// A turn of the formula's first three coefficients: the scene's, and those of channels that have their own.
// None if there are fewer than three.
std::vector<Spin> coefficientSpins(const Scene& scene);

// With its tracks, spins and pulses. Those of later channels follow them to their new numbers.
void removeChannel(Scene& scene, std::size_t channel);

// Whether a track, spin or pulse has a target that ends in these words, as "channel.0.gain" ends in "gain".
bool isAnimated(const Animation& animation, std::string_view ending);

}  // namespace gb
