// Recognises the formulas that have a fast path.
#pragma once

#include <array>
#include <optional>

#include "formula/tree.h"
#include "kernels/orbit/dynamics.h"

namespace gb {

// The sum of powers[k] * v^k, plus timesC * c, where v is z or its conjugate w.
struct Polynomial {
  std::array<Complex, kMaxDegree + 1> powers{};
  Complex timesC{};
  bool conjugated = false;

  [[nodiscard]] std::size_t degree() const;
};

// The tree must be bound.
std::optional<Polynomial> asPolynomial(const Node& node);

}  // namespace gb
