// One orbit of a polynomial, step by step in many digits.
#pragma once

#include "deep/expansion.h"

namespace gb {

class BigOrbit {
 public:
  BigOrbit(const OrbitExpansion& formula, BigComplex start, double radius);

  void step();
  [[nodiscard]] const BigComplex& point() const { return z_; }
  // The squared radius less the point's norm, so below 0 if it has escaped.
  [[nodiscard]] ScaledPair margin() const;

 private:
  BigComplex z_;
  std::vector<BigComplex> powers_;
  bool conjugated_;
  bool isMonic_;
  double radius_;
  BigComplex radiusSquared_;
  // Kept, since fresh memory would cost as much as the arithmetic.
  BigComplex sum_;
  BigComplex product_;
  mpf_class spare_;
};

// Enough for every pixel of an escape-time scene.
unsigned bitsFor(const Scene& scene);

}  // namespace gb
