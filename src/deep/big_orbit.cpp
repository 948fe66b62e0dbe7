#include "deep/big_orbit.h"

#include <algorithm>
#include <utility>

#include "deep/sizes.h"

namespace gb {

BigOrbit::BigOrbit(const OrbitExpansion& formula, BigComplex start, double radius)
    : z_(std::move(start)),
      powers_(powersOf(formula.step, z_.bits())),
      conjugated_(formula.conjugated),
      isMonic_(powers_.size() > 2 && powers_.back().re == 1 && powers_.back().im == 0),
      radius_(radius),
      radiusSquared_(DecimalComplex(radius) * Decimal(radius), z_.bits()),
      sum_(z_),
      product_(z_),
      spare_(z_.re) {}

void BigOrbit::step() {
  const BigComplex* sum = &powers_.back();
  for (std::size_t k = powers_.size() - 1; k-- > 0;) {
    if (isMonic_ && sum == &powers_.back() && powers_[k].isZero()) {
      sum = &z_;
      continue;
    }
    product_.setProduct(*sum, z_, spare_);
    product_ += powers_[k];
    std::swap(sum_, product_);
    sum = &sum_;
  }
  std::swap(z_, sum_);
  if (conjugated_) z_.im = -z_.im;
  // Near a fixed point at 0, the exponent doubles with each step.
  constexpr long kLeastExponent = -(1L << 22U);
  for (mpf_class* part : {&z_.re, &z_.im}) {
    long exponent = 0;
    mpf_get_d_2exp(&exponent, part->get_mpf_t());
    if (exponent < kLeastExponent) *part = 0;
  }
}

ScaledPair BigOrbit::margin() const {
  const double margin = radius_ * radius_ - std::norm(z_.rounded());
  if (std::isfinite(margin) && std::abs(margin) > 1e-3 * radius_ * radius_) return {margin, 0, 0};
  return (radiusSquared_ - z_ * z_.conjugate()).scaled();
}

unsigned bitsFor(const Scene& scene) {
  constexpr double kSpareBits = 96;
  constexpr int kHighestOrder = 8;
  const double pixel = std::min(0.0, log2PixelSize(scene));
  const auto bits = static_cast<unsigned>(kSpareBits - pixel);
  const std::optional<OrbitExpansion> formula =
      expandOrbit(scene.orbit, scene.coefficients, BigComplex(scene.view.center, bits));
  if (!formula) return bits;
  // At a critical point, the distance between two orbits is raised to a power. Then only c holds them apart.
  int degree = 1;
  double push = kLog2OfZero;
  for (const auto& [monomial, factor] : formula->step) {
    degree = std::max(degree, monomial.z);
    if (monomial.degreeInC() > 0) push = std::max(push, factor.log2Size() + monomial.degreeInC() * pixel);
  }
  return static_cast<unsigned>(kSpareBits - std::clamp(push, std::min(degree, kHighestOrder) * pixel, pixel));
}

}  // namespace gb
