// What speed is measured against: the loops that a careful programmer writes first.
#pragma once

#include "film/escape_map.h"
#include "scene/scene.h"

namespace gb {

struct PlainRun {
  double samplesPerSecond = 0;
  // The squared noise times the number of samples.
  double noisePerSample = 0;
};

// One thread, scalar, double and random, with the cardioid and bulb test for z^2 + c. It handles only the
// benchmark's scenes: one channel of z^2 + c or a real cubic in w, unturned, sampled over [-2, 2]^2.
PlainRun runPlainLoop(const Scene& scene, double seconds);

// The scenes that speed is measured on. Each is 1000 by 1000 with one channel, and is named by its title.
std::vector<Scene> benchmarkScenes();

// For a deep zoom of z^2 + c, unturned: perturbation with rebasing, a pixel and a step at a time, in scalar
// double. Fills in the times of every `stride`th row, and returns false if a double cannot hold the pixels'
// size.
bool perturbPlainly(const Scene& scene, std::size_t stride, unsigned threads, EscapeMap& map);

}  // namespace gb
