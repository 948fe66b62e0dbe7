// Well-known formulas, each with what it needs to show its set.
#pragma once

#include <span>

#include "scene/scene.h"

namespace gb {

struct NamedFormula {
  const char* name;
  const char* formula;
  const char* start;
  double radius;
  Coefficients coefficients{};
  double converge = 0;
  // Degrees by which it stands upright.
  double rotation = 0;

  // The region, the centre and the span depend on the mode, and are left to a fit.
  void applyTo(Scene& scene) const;
};

std::span<const NamedFormula> namedFormulas();

}  // namespace gb
