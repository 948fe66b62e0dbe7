// Edits an animation's keys and spins.
#pragma once

#include "scene/scene.h"

namespace gb {

// Null unless the target has a key at that time.
Key* findKeyAt(Animation& animation, std::string_view target, double time);

// Adds the track or the key if need be. A key that is there keeps its ease.
void setKey(Animation& animation, const std::string& target, double time, const Parts& value);

// Those from `first` to `last`. A track goes with its last key.
void removeKeys(Animation& animation, const std::string& target, double first, double last);

// Returns false, and changes nothing, if another key is at the new time.
bool moveKey(Animation& animation, const std::string& target, double from, double to);

// A turn of the formula's first three coefficients: the scene's, and those of channels that have their own.
// None if there are fewer than three.
std::vector<Spin> coefficientSpins(const Scene& scene);

// With its tracks and spins. Those of later channels follow them to their new numbers.
void removeChannel(Scene& scene, std::size_t channel);

// Whether a track or a spin has a target that ends in these words, as "channel.0.gain" ends in "gain".
bool isAnimated(const Animation& animation, std::string_view ending);

}  // namespace gb
