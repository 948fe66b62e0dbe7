// Where a formula's set lies and how far its orbits go, at any scale, from a few thousand plain orbits.
#pragma once

#include <optional>

#include "advice/course.h"

namespace gb {

struct Outline {
  // Values of c on a grid whose orbits are long.
  std::vector<Complex> points;
  double gridStep = 0;
  // The share of the box around them in which orbits never end.
  double solidShare = 0;
  // How far from 0 their orbits go, in rising order.
  std::vector<double> reaches{};
  // Far from the set, orbits come to rest and do not escape.
  bool converges = false;
  // The set goes on for ever, and the points are its middle.
  bool isUnbounded = false;

  [[nodiscard]] double reachOfShare(double share) const {
    return reaches[static_cast<std::size_t>(share * static_cast<double>(reaches.size() - 1))];
  }
};

// Of the scene's first channel, whatever its radius is. Nothing if all orbits are alike.
std::optional<Outline> outlineOf(const Scene& still, unsigned threads);

}  // namespace gb
