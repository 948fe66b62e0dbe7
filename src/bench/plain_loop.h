// What speed is measured against: the loop that a careful programmer writes first.
#pragma once

#include "scene/scene.h"

namespace gb {

struct PlainRun {
  double samplesPerSecond = 0;
  // The squared noise times the number of samples.
  double noisePerSample = 0;
};

// One thread, scalar, in double, at random, with the cardioid and bulb test for z^2 + c. It handles only what
// the benchmark scenes need: one channel of z^2 + c or of a real cubic in w, unturned, sampled over [-2,
// 2]^2.
PlainRun runPlainLoop(const Scene& scene, double seconds);

}  // namespace gb
