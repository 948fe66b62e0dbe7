// Fits an animation to its sound. Beats are in seconds of the sound, and all other times of the animation.
#pragma once

#include <optional>

#include "scene/animation.h"
#include "sound/beats.h"
#include "sound/sound.h"

namespace gb {

struct NamedBand {
  const char* name;
  SoundBand band;
};
inline constexpr std::array<NamedBand, 3> kNamedBands{
    {{"bass", {30, 150}}, {"middle", {150, 2000}}, {"treble", {2000, 16000}}}};

double nearestFrame(const Animation& animation, double time);
// The frame nearest to the nearest beat.
double nearestBeat(const Animation& animation, const Beats& beats, double time);

// To the last whole frame of it.
void lastAsLongAs(Animation& animation, const Sound& sound);
// Starts on a beat, lasts for whole bars of four where it has that many beats, and loops.
void loopOnBeats(Animation& animation, const Beats& beats);

// Takes the tempo from taps of a button.
class TempoTapper {
 public:
  // `now` is any steady clock. With a playhead that is playing, the taps also say where the beats fall.
  void tap(Animation& animation, double now, std::optional<double> playhead);

 private:
  std::vector<double> taps_;
};

}  // namespace gb
