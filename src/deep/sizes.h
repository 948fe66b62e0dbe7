// Sizes of any order, as their logarithms to base 2.
#pragma once

#include <algorithm>
#include <cmath>
#include <numbers>

#include "kernels/deep/deep_maths.h"
#include "scene/scene.h"

namespace gb {

// Finite, so that sums and differences of it are numbers.
inline constexpr double kLog2OfZero = -1e15;

inline double log2SizeOf(const ScaledPair& x) {
  const double norm = x.re * x.re + x.im * x.im;
  return norm == 0 ? kLog2OfZero : x.exponent + std::log2(norm) / 2;
}

inline double log2SizeOf(const LinearMap& map) {
  return std::max(log2SizeOf(map.ofOne), log2SizeOf(map.ofI));
}

inline double log2OfSum(double a, double b) {
  const auto [least, greatest] = std::minmax(a, b);
  return least < greatest - 30 ? greatest : greatest + std::log2(1 + std::exp2(least - greatest));
}

// Of 0, if b is the greater.
inline double log2OfDifference(double a, double b) {
  if (b < a - 30) return a;
  return b < a - 1e-6 ? a + std::log2(1 - std::exp2(b - a)) : kLog2OfZero;
}

inline double log2PixelSize(const Scene& scene) {
  return scene.view.span.log() / std::numbers::ln2 - std::log2(scene.image.shorterSide());
}

// From the centre to a corner.
inline double log2ViewRadius(const Scene& scene) {
  return log2PixelSize(scene) +
         std::log2(
             std::hypot(static_cast<double>(scene.image.width), static_cast<double>(scene.image.height)) / 2);
}

}  // namespace gb
