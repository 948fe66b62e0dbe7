#include "plan/orbit_plan.h"

#include <algorithm>
#include <limits>

#include "formula/evaluate.h"
#include "formula/folded_polynomial.h"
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

bool isSquare(const Polynomial& step) {
  return step.degree() == 2 && step.powers[2] == 1.0 && step.powers[1] == 0.0 && !step.conjugated;
}

bool isMandelbrot(const Polynomial& step, const Polynomial& start) {
  return isSquare(step) && step.powers[0] == 0.0 && step.timesC == 1.0 && start.powers[0] == 0.0 &&
         (start.timesC == 0.0 || start.timesC == 1.0);
}

// A formula as a polynomial, and the polynomial that its kernel is chosen by.
struct Expansion {
  Polynomial values;
  Polynomial form;
};

std::optional<Expansion> expansionOf(const Node& tree, bool isSteady) {
  const std::optional<Polynomial> values = asPolynomial(tree);
  const std::optional<Polynomial> form = isSteady ? asPolynomial(withGenericValues(tree)) : values;
  return values && form ? std::optional(Expansion{*values, *form}) : std::nullopt;
}

}  // namespace

OrbitPlan::OrbitPlan(const Orbit& orbit, const Coefficients& coefficients, FastPaths fastPaths)
    : branch(orbit.branch), radius(orbit.escapeRadius), converge(orbit.converge) {
  const BoundOrbit bound = bindOrbit(orbit, coefficients);
  symmetric = isSymmetric(bound.step) && isSymmetric(bound.start);
  hasDegree = gb::hasDegree(bound.step);
  remembers = converge > 0 || contains(bound.step, Op::kPrevious);

  const bool isSteady = fastPaths != FastPaths::kAll;
  const std::optional<Expansion> linear = expansionOf(bound.start, isSteady);
  if (linear) {
    start = linear->values;
  } else {
    startCode = compile(bound.start, isSteady);
  }

  std::optional<Expansion> polynomial = expansionOf(bound.step, fastPaths == FastPaths::kSteady);
  if (!polynomial || remembers || fastPaths == FastPaths::kNone || (!linear && isSteady)) {
    stepCode = compile(bound.step, isSteady);
    const std::optional<FoldedPolynomial> found =
        isSteady || remembers ? std::nullopt : asFoldedPolynomial(stepCode);
    if (!found) return;
    polynomial = {found->polynomial, found->polynomial};
    if (found->folds()) {
      step = found->polynomial;
      degree = std::max(2, static_cast<int>(step.degree()));
      folding = {found->before, found->after, isSquare(step) ? 1 : 0, 0, toPair<double>(found->scales)};
      return;
    }
    stepCode.clear();
  }
  if (isSteady && !expansionOf(bound.step, true)) standbyCode = compile(bound.step, true);
  step = polynomial->values;
  degree = std::max(2, static_cast<int>(polynomial->form.degree()));
  path = isSquare(polynomial->form) ? kQuadratic : kPolynomial;
  mandelbrot = linear && isMandelbrot(polynomial->form, linear->form) && radius >= 2;
}

template <class Scalar>
Dynamics<Scalar> OrbitPlan::dynamics(const Instruction<Scalar>* code) const {
  Dynamics<Scalar> result{};
  result.code = code;
  result.stepLength = static_cast<int>(stepCode.size());
  result.startLength = static_cast<int>(startCode.size());
  result.branch = static_cast<int>(branch);
  result.degree = degree;
  result.isReal = hasRealPowers() ? 1 : 0;
  result.conjugated = step.conjugated ? 1 : 0;
  result.remembers = remembers ? 1 : 0;
  // a * w^k is the conjugate of conj(a) * z^k.
  std::ranges::transform(step.powers, std::begin(result.powers),
                         [&](Complex a) { return toPair<Scalar>(step.conjugated ? std::conj(a) : a); });
  result.powers[0] = toPair<Scalar>(step.powers[0]);
  result.timesC = toPair<Scalar>(step.timesC);
  result.startOffset = toPair<Scalar>(start.powers[0]);
  result.startTimesC = toPair<Scalar>(start.timesC);
  if (folding)
    result.folding = {folding->before, folding->after, folding->isSquare, 0,
                      toPair<Scalar>({folding->scales.re, folding->scales.im})};
  const std::vector<Instruction<Scalar>> all = instructions<Scalar>();
  Scalar* quick = std::begin(result.constants);
  for (const Instruction<Scalar>& instruction : all) {
    for (int input = 0; input < kMostInputs && quick != std::end(result.constants); ++input) {
      if (instruction.inputs[input] == kSlotConstant) *quick++ = instruction.constants[input];
    }
  }
  result.radiusSquared =
      static_cast<Scalar>(std::min<double>(radius * radius, std::numeric_limits<Scalar>::max()));
  if (converge > 0)
    result.convergeSquared =
        std::max(static_cast<Scalar>(converge * converge), std::numeric_limits<Scalar>::min());
  return result;
}

template <class Scalar>
std::vector<Instruction<Scalar>> OrbitPlan::instructions() const {
  std::vector<Instruction<Scalar>> all;
  for (const auto* part : {&stepCode, &startCode}) {
    for (const auto& [opcode, whole, inputs, outputs, constants] : *part) {
      Instruction<Scalar> own{opcode, whole, {}, {outputs[0], outputs[1]}, {}};
      std::ranges::copy(inputs, std::begin(own.inputs));
      std::ranges::transform(constants, std::begin(own.constants),
                             [](double x) { return static_cast<Scalar>(x); });
      all.push_back(own);
    }
  }
  return all;
}

bool OrbitPlan::hasRealPowers() const { return areReal(std::span(step.powers).subspan(1)); }

bool OrbitPlan::fitsSingle() const {
  const auto holdsModest = [](const Instruction<double>& instruction) {
    return std::ranges::all_of(instruction.constants, isModest);
  };
  // A shorter step would be mostly rounding.
  constexpr double kLeastSingleStep = 1e-4;
  return (converge == 0 || converge >= kLeastSingleStep) && isModest(radius) &&
         std::ranges::all_of(instructions<double>(), holdsModest) &&
         std::ranges::all_of(step.powers, isModest) && isModest(step.timesC);
}

template Dynamics<float> OrbitPlan::dynamics(const Instruction<float>*) const;
template Dynamics<double> OrbitPlan::dynamics(const Instruction<double>*) const;
template std::vector<Instruction<float>> OrbitPlan::instructions() const;
template std::vector<Instruction<double>> OrbitPlan::instructions() const;

}  // namespace gb
