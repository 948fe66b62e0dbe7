// Finds a sound's beats from its onsets. Times are seconds of the sound.
#pragma once

#include <span>
#include <vector>

namespace gb {

struct Beats {
  // Beats a minute. 0 if there are none.
  double tempo = 0;
  // In order.
  std::vector<double> times{};

  // Evenly spaced, through that beat, from the start to the first one past `end`.
  static Beats evenly(double tempo, double beat, double end);
  // The time itself if there are no beats.
  [[nodiscard]] double nearest(double time) const;
};

// Follows a tempo that drifts. `onsets` are those of SoundAnalysis.
Beats findBeats(std::span<const float> onsets);

// The first beat of the even ones of that tempo that meet the most onsets.
double bestFirstBeat(std::span<const float> onsets, double tempo);

// The even beats that fit these best, by least squares. There must be two or more.
struct EvenBeats {
  double tempo;
  double firstBeat;
};
EvenBeats fitEvenBeats(std::span<const double> times);

}  // namespace gb
