// Tests whether two renders show the same picture.
#pragma once

#include "backend/backend.h"

namespace gb {

// For each channel, the light in 4 by 4 blocks and in all: the mean of eight seeds, and its variance.
struct BlockLight {
  std::vector<double> mean;
  std::vector<double> variance;
};

// With the scene's own samples for each seed.
BlockLight measureBlockLight(Backend& backend, Scene scene);

struct Agreement {
  // Differences, in standard errors.
  double meanSquare = 0;
  double worst = 0;
  // The standard error of the total light, as a share of it.
  double doubt = 0;

  // Each difference follows Student's t with 7 to 14 degrees of freedom, so chance fails fewer than one
  // comparison in 200. A noisy result must not pass on its error bars.
  [[nodiscard]] bool holds() const { return meanSquare < 5 && worst < 8 && doubt < 0.05; }
};

Agreement compareLight(const BlockLight& a, const BlockLight& b);

// Both are shares, in the worst channel.
struct NestingError {
  double light = 0;
  // With the light made equal: the root mean square of the differences of 4x3 blocks, over the mean block.
  double patches = 0;
};

// No plain sampler gives the truth for a close view, so this compares it with the middle of one that is four
// times as wide, from another seed. The width must be a multiple of 16, and the height of 24.
NestingError nestingErrorOf(Backend& backend, const Scene& scene);

// Of the pixels: those whose times or angles differ, or whose smooth values are further apart than allowed.
double differingShare(const EscapeMap& got, const EscapeMap& wanted, float absolute, float relative = 0);

}  // namespace gb
