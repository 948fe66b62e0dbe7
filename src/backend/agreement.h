// Tests statistically whether two back ends draw the same density.
#pragma once

#include "backend/backend.h"

namespace gb {

// A picture's light in 4 by 4 blocks and in all, for each channel: the mean over eight seeds, and its
// variance.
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

}  // namespace gb
