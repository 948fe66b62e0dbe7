// What one sampler hands to the next, as a head start on a similar scene.
#pragma once

#include <array>
#include <memory>

#include "sampling/cell_tree.h"
#include "sampling/sources.h"

namespace gb {

// The walkers that a descent had on one rung of its ladder.
struct Landing {
  Rectangle rung;
  Walkers walkers;
  double refused = 0;
};

// Landings are kept only of halves that are small enough to copy between two previews.
inline constexpr uint kLargestLanding = 4096;

struct Prior {
  // An outline of where the light comes from.
  std::shared_ptr<const CellTree> tree;
  // The light of each plane, up to a factor. All 0 if it is not known.
  std::array<double, kMaxPlanes> planeLight{};
  // How many walkers have painted so far.
  SourceSums painters{};
  // From the top of a ladder down. They serve only a scene with the same fingerprint of its orbits.
  std::vector<std::shared_ptr<const Landing>> landings{};
  std::uint64_t orbitsFingerprint = 0;
};

}  // namespace gb
