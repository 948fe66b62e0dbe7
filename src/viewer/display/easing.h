// Moves a value smoothly, at the pace that all the picture's transitions share.
#pragma once

#include <cmath>

namespace gb {

// Returns whether it has arrived. It jumps the last `unnoticed` at once, since each step costs a redraw.
inline bool ease(double& value, double goal, double unnoticed, double seconds) {
  constexpr double kEaseSeconds = 0.15;
  const bool arrives = std::abs(goal - value) <= unnoticed;
  value = arrives ? goal : std::lerp(goal, value, std::exp(-seconds / kEaseSeconds));
  return arrives;
}

}  // namespace gb
