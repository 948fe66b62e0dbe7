// An upright rectangle that grows to hold points.
#pragma once

#include <algorithm>
#include <cmath>
#include <span>

#include "formula/tree.h"

namespace gb {

struct Bounds {
  Complex least{HUGE_VAL, HUGE_VAL};
  Complex greatest{-HUGE_VAL, -HUGE_VAL};

  static Bounds around(Complex center, double half) {
    return {center - Complex(half, half), center + Complex(half, half)};
  }
  static Bounds of(std::span<const Complex> points) {
    Bounds box;
    for (const Complex point : points) box.add(point);
    return box;
  }

  void add(Complex point) {
    least = {std::min(least.real(), point.real()), std::min(least.imag(), point.imag())};
    greatest = {std::max(greatest.real(), point.real()), std::max(greatest.imag(), point.imag())};
  }

  [[nodiscard]] bool isEmpty() const { return least.real() > greatest.real(); }
  [[nodiscard]] Complex center() const { return (least + greatest) / 2.0; }
  [[nodiscard]] Complex size() const { return greatest - least; }
  [[nodiscard]] double longerSide() const { return std::max(size().real(), size().imag()); }
  [[nodiscard]] Bounds widenedBy(double margin) const {
    return {least - Complex(margin, margin), greatest + Complex(margin, margin)};
  }
  // By shares of its sides.
  [[nodiscard]] Complex at(double across, double up) const {
    return {std::lerp(least.real(), greatest.real(), across), std::lerp(least.imag(), greatest.imag(), up)};
  }
};

}  // namespace gb
