// How a pulse follows the sound.
#pragma once

#include "scene/scene.h"

namespace gb {

// From 0 to 1, at that time of the animation. It is 0 while the pulse's band has not been measured.
double levelAt(const Animation& animation, const Pulse& pulse, double time);

// Adds the pulse at that level to its target, within the target's limits.
void addPulse(Scene& scene, const Pulse& pulse, double level);

}  // namespace gb
