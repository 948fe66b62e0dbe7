// A formula as a polynomial in z and in c's distance from one point, with coefficients of many digits.
#pragma once

#include <map>
#include <optional>

#include "deep/big_complex.h"
#include "scene/scene.h"

namespace gb {

struct Monomial {
  int z = 0;
  int w = 0;
  int deltaC = 0;
  int conjugateDeltaC = 0;

  [[nodiscard]] int degreeInC() const { return deltaC + conjugateDeltaC; }
  auto operator<=>(const Monomial&) const = default;
};

// No coefficient is 0.
using Terms = std::map<Monomial, BigComplex>;

struct OrbitExpansion {
  // It has no w.
  Terms step;
  // The formula is the conjugate of `step`.
  bool conjugated = false;
  Terms start;
};

// Nothing unless both are polynomials of moderate size, and the formula has only one of z and w. Numbers
// count as the decimals that they print as.
std::optional<OrbitExpansion> expandOrbit(const Orbit& orbit, const Coefficients& coefficients,
                                          const BigComplex& c);

// The coefficients of the powers of z at the point itself, from the constant up. There are at least two.
std::vector<BigComplex> powersOf(const Terms& terms, unsigned bits);

}  // namespace gb
