// Recognises the Burning Ship and its kin, and polynomials written in re(z) and im(z), in any spelling.
#pragma once

#include <span>

#include "formula/polynomial.h"

namespace gb {

// See Folding. The powers of z are real.
struct FoldedPolynomial {
  Polynomial polynomial{};
  int before = 0;
  int after = 0;
  Complex scales{1, 1};

  [[nodiscard]] bool folds() const { return before != 0 || after != 0 || scales != Complex(1, 1); }
};

std::optional<FoldedPolynomial> asFoldedPolynomial(std::span<const Instruction<double>> program);

}  // namespace gb
