// Complex numbers of many digits. A result has as many as its first operand.
#pragma once

#include <gmpxx.h>

#include <functional>
#include <stop_token>

#include "kernels/deep/deep.h"
#include "scene/decimal.h"

namespace gb {

struct BigComplex {
  BigComplex(const DecimalComplex& value, unsigned bits);

  [[nodiscard]] unsigned bits() const { return static_cast<unsigned>(re.get_prec()); }
  [[nodiscard]] bool isZero() const { return re == 0 && im == 0; }
  [[nodiscard]] ScaledPair scaled() const;
  // Infinite past a double's range.
  [[nodiscard]] Complex rounded() const;
  // Very low for 0.
  [[nodiscard]] double log2Size() const;
  [[nodiscard]] BigComplex conjugate() const;
  // It must not be 0.
  [[nodiscard]] BigComplex reciprocal() const;

  // Makes this a * b, which must both be others, with no memory but `spare`.
  void setProduct(const BigComplex& a, const BigComplex& b, mpf_class& spare);

  BigComplex& operator+=(const BigComplex& b);
  BigComplex& operator-=(const BigComplex& b);
  friend BigComplex operator+(BigComplex a, const BigComplex& b) { return a += b; }
  friend BigComplex operator-(BigComplex a, const BigComplex& b) { return a -= b; }
  friend BigComplex operator*(const BigComplex& a, const BigComplex& b);

  mpf_class re;
  mpf_class im;
};

// Returns false if a stop request has ended `work` at one of its products. Setting up a formula of a high
// degree takes seconds, in loops within loops.
bool doUnlessStopped(const std::stop_token& stop, const std::function<void()>& work);

}  // namespace gb
