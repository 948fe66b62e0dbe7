// Measures a sound by its short-time Fourier transform, kLevelsPerSecond times a second.
#pragma once

#include <set>

#include "scene/animation.h"
#include "sound/sound.h"

namespace gb {

struct SoundAnalysis {
  BandLevels levels;
  // The spectral flux: how much louder the sound has just become, summed over its pitches.
  std::vector<float> onsets;
  // The greatest sample around each moment, from 0 to 1, for drawing the waveform.
  std::vector<float> peaks;
};

// After a stop request, what it gives is of no use.
SoundAnalysis analyse(const Sound& sound, const std::set<SoundBand>& bands, unsigned threads,
                      const std::stop_token& stop = {});

// The bands of its pulses.
std::set<SoundBand> bandsOf(const Animation& animation);
bool hasLevels(const Animation& animation);

// Reads the sound and measures it for the pulses, unless that is done already. Throws as decodeSound() does.
void hearPulses(Animation& animation, unsigned threads);
void hearPulses(Animation& animation, const Sound& sound, unsigned threads);

}  // namespace gb
