// A formula made ready for the tuned back ends, with the shortcuts that are proven for it.
#pragma once

#include <span>
#include <vector>

#include "formula/polynomial.h"
#include "kernels/orbit/dynamics.h"
#include "scene/scene.h"

namespace gb {

template <class Scalar>
Pair<Scalar> toPair(Complex value) {
  return {static_cast<Scalar>(value.real()), static_cast<Scalar>(value.imag())};
}

// Which formulas a back end runs as polynomials, and not as programs.
enum class FastPaths : std::uint8_t {
  // To test and time the program.
  kNone,
  // Those that start linearly in c, and keep their form and degree wherever the sliders stand.
  kSteady,
  kLinearStart,
  kAll,
};

struct OrbitPlan {
  OrbitPlan(const Orbit& orbit, const Coefficients& coefficients, FastPaths fastPaths);

  // `code` is where the caller keeps instructions<Scalar>().
  template <class Scalar>
  [[nodiscard]] Dynamics<Scalar> dynamics(const Instruction<Scalar>* code) const;
  template <class Scalar>
  [[nodiscard]] std::vector<Instruction<Scalar>> instructions() const;

  // Whether single precision can hold the formula's numbers and its radius.
  [[nodiscard]] bool fitsSingle() const;
  [[nodiscard]] bool hasRealPowers() const;
  [[nodiscard]] bool isRealCubic() const { return path == kPolynomial && degree <= 3 && hasRealPowers(); }
  [[nodiscard]] bool startIsProgram() const { return !startCode.empty(); }

  int path = kProgram;
  Polynomial step;
  // Of the polynomial, as the kernels take it: a lower one is filled up with zeros.
  int degree = 2;
  Polynomial start;
  std::vector<Instruction<double>> stepCode;
  std::vector<Instruction<double>> startCode;
  // The step's program, if a slider can make it the only way.
  std::vector<Instruction<double>> standbyCode;
  // Set if the step's program is also `step` with these folds.
  std::optional<Folding<double>> folding;
  Branch branch;
  double radius;
  double converge;
  // A step or its end depends on the z before. Only programs carry that.
  bool remembers = false;
  // The orbit of conj c is the mirror image of the orbit of c.
  bool symmetric = false;
  // It is z^2 + c from 0 or c with a radius of at least 2. The main bulbs then stay, and no orbit comes back.
  bool mandelbrot = false;
  // See hasDegree().
  bool hasDegree = true;
};

}  // namespace gb
