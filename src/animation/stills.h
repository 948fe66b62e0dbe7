// From an animated scene and a time to a still.
#pragma once

#include "scene/scene.h"

namespace gb {

// The scene with its tracks' values at that time. It keeps its animation, and is not spun. A track whose
// target the scene lacks is passed over.
Scene poseAt(const Scene& scene, double time);

// Posed, spun and pulsed, and with no tracks, spins, pulses or sound left. The scene must be valid.
Scene stillAt(const Scene& scene, double time);

// The same, but throws InputError, with the time, if the values then disagree with each other.
Scene validStillAt(const Scene& scene, double time);

// For motion blur: the still of that time as it is at moments while the shutter is open. Any run of them is
// spread evenly over the opening. There are none if nothing moves.
std::vector<Scene> shutterMoments(const Scene& scene, const Scene& still, double time);

// A pulse's level from 0 to 1, at that time of the animation. 0 while its band has not been measured.
double levelAt(const Animation& animation, const Pulse& pulse, double time);

}  // namespace gb
