// Edits an animation's keyframes and spins.
#pragma once

#include "scene/scene.h"

namespace gb {

// Null unless the target has a keyframe at that time.
Keyframe* findKeyframeAt(Animation& animation, std::string_view target, double time);

// Adds the track or the keyframe if need be. A keyframe that is there keeps its ease.
void setKeyframe(Animation& animation, const std::string& target, double time, const Parts& value);

// Those from `first` to `last`. A track goes with its last keyframe.
void removeKeyframes(Animation& animation, const std::string& target, double first, double last);

// Returns false, and changes nothing, if another keyframe is at the new time.
bool moveKeyframe(Animation& animation, const std::string& target, double from, double to);

// A turn of the formula's first three coefficients: the scene's, and those of channels that have their own.
// None if there are fewer than three.
std::vector<Spin> coefficientSpins(const Scene& scene);

// With its tracks and spins. Those of later channels follow them to their new numbers.
void removeChannel(Scene& scene, std::size_t channel);

// Whether a track or a spin has a target that ends in these words, as "channel.0.gain" ends in "gain".
bool isAnimated(const Animation& animation, std::string_view ending);

}  // namespace gb
