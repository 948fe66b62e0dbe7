#include "backend/orbit_plan.h"

#include <algorithm>
#include <limits>

#include "formula/program.h"
#include "formula/symmetry.h"

namespace gb {
namespace {

static_assert(static_cast<int>(Branch::kPrincipal) == kBranchPrincipal &&
              static_cast<int>(Branch::kExponent) == kBranchExponent &&
              static_cast<int>(Branch::kArgC) == kBranchArgC);

bool areReal(std::span<const Complex> numbers) {
  return std::ranges::all_of(numbers, [](Complex x) { return x.imag() == 0; });
}

bool isSymmetric(const Node& tree) {
  const std::optional<Polynomial> polynomial = asPolynomial(tree);
  return polynomial ? polynomial->timesC.imag() == 0 && areReal(polynomial->powers)
                    : commutesWithConjugation(tree);
}

// Squares of these stay within a float's range.
bool isModest(Complex x) { return x == 0.0 || (std::abs(x) > 1e-15 && std::abs(x) < 1e15); }

}  // namespace

OrbitPlan::OrbitPlan(const Orbit& orbit, const Coefficients& coefficients, bool allowFastPaths)
    : branch(orbit.branch), radius(orbit.escapeRadius) {
  const BoundOrbit bound = bindOrbit(orbit, coefficients);
  symmetric = isSymmetric(bound.step) && isSymmetric(bound.start);

  if (const std::optional<Polynomial> linear = asPolynomial(bound.start)) {
    start = *linear;
  } else {
    startCode = compile(bound.start);
  }

  const std::optional<Polynomial> polynomial = asPolynomial(bound.step);
  if (!polynomial || !allowFastPaths) {
    stepCode = compile(bound.step);
    return;
  }
  step = *polynomial;
  const bool squares =
      step.degree() == 2 && step.powers[2] == 1.0 && step.powers[1] == 0.0 && !step.conjugated;
  path = squares ? kQuadratic : kPolynomial;
  const bool fromZeroOrC =
      !startIsProgram() && start.powers[0] == 0.0 && (start.timesC == 0.0 || start.timesC == 1.0);
  mandelbrot = squares && step.powers[0] == 0.0 && step.timesC == 1.0 && fromZeroOrC && radius >= 2;
}

template <class Scalar>
Dynamics<Scalar> OrbitPlan::dynamics(const Instruction<Scalar>* code) const {
  Dynamics<Scalar> result{};
  result.code = code;
  result.stepLength = static_cast<int>(stepCode.size());
  result.startLength = static_cast<int>(startCode.size());
  result.branch = static_cast<int>(branch);
  result.degree = degree();
  result.isReal = hasRealPowers() ? 1 : 0;
  result.conjugated = step.conjugated ? 1 : 0;
  // a * w^k is the conjugate of conj(a) * z^k.
  std::ranges::transform(step.powers, std::begin(result.powers),
                         [&](Complex a) { return toPair<Scalar>(step.conjugated ? std::conj(a) : a); });
  result.powers[0] = toPair<Scalar>(step.powers[0]);
  result.timesC = toPair<Scalar>(step.timesC);
  result.startOffset = toPair<Scalar>(start.powers[0]);
  result.startTimesC = toPair<Scalar>(start.timesC);
  result.radiusSquared =
      static_cast<Scalar>(std::min<double>(radius * radius, std::numeric_limits<Scalar>::max()));
  return result;
}

template <class Scalar>
std::vector<Instruction<Scalar>> OrbitPlan::instructions() const {
  std::vector<Instruction<Scalar>> all;
  for (const auto* part : {&stepCode, &startCode}) {
    for (const auto& [opcode, argument, constant] : *part) {
      all.push_back({opcode, argument, toPair<Scalar>({constant.re, constant.im})});
    }
  }
  return all;
}

bool OrbitPlan::hasRealPowers() const { return areReal(std::span(step.powers).subspan(1)); }

bool OrbitPlan::fitsSingle() const {
  const auto holdsModest = [](const Instruction<double>& instruction) {
    return isModest({instruction.constant.re, instruction.constant.im});
  };
  return isModest(radius) && std::ranges::all_of(instructions<double>(), holdsModest) &&
         std::ranges::all_of(step.powers, isModest) && isModest(step.timesC);
}

template Dynamics<float> OrbitPlan::dynamics(const Instruction<float>*) const;
template Dynamics<double> OrbitPlan::dynamics(const Instruction<double>*) const;
template std::vector<Instruction<float>> OrbitPlan::instructions() const;
template std::vector<Instruction<double>> OrbitPlan::instructions() const;

}  // namespace gb
