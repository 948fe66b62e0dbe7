// The arrays behind a DeepSetup.
#pragma once

#include <vector>

#include "kernels/deep/deep.h"

namespace gb {

struct DeepTables {
  std::vector<Waypoint> waypoints;
  std::vector<Skip> skips;
  std::vector<Anchor> anchors;
  std::vector<DeepTerm> terms;
  // With the facts of the formula, and nothing of the view.
  DeepSetup formula{};
  // The first so many terms are linear in deltaC.
  int linearTerms = 0;
  // Of the circle that orbits escape from.
  double log2Diameter = 0;

  // It holds until an array changes.
  [[nodiscard]] DeepSetup setup() const {
    DeepSetup all = formula;
    all.waypoints = waypoints.data();
    all.skips = skips.data();
    all.anchors = anchors.data();
    all.terms = terms.data();
    return all;
  }
};

}  // namespace gb
