#include "deep/expansion.h"

#include <algorithm>
#include <cmath>

#include "formula/evaluate.h"

namespace gb {
namespace {

constexpr int kHighestPower = 128;
constexpr std::size_t kMostTerms = 256;

using MaybeTerms = std::optional<Terms>;

void addTerm(Terms& terms, const Monomial& monomial, const BigComplex& factor) {
  const auto [place, isNew] = terms.try_emplace(monomial, factor);
  if (!isNew) place->second += factor;
  if (place->second.isZero()) terms.erase(place);
}

MaybeTerms sumOf(MaybeTerms a, const MaybeTerms& b) {
  if (!a || !b) return std::nullopt;
  for (const auto& [monomial, factor] : *b) addTerm(*a, monomial, factor);
  return a->size() > kMostTerms ? std::nullopt : a;
}

MaybeTerms productOf(const MaybeTerms& a, const MaybeTerms& b) {
  if (!a || !b) return std::nullopt;
  Terms terms;
  for (const auto& [left, leftFactor] : *a) {
    for (const auto& [right, rightFactor] : *b) {
      const Monomial both{left.z + right.z, left.w + right.w, left.deltaC + right.deltaC,
                          left.conjugateDeltaC + right.conjugateDeltaC};
      if (std::max(both.z + both.w, both.degreeInC()) > kHighestPower || terms.size() > kMostTerms)
        return std::nullopt;
      addTerm(terms, both, leftFactor * rightFactor);
    }
  }
  return terms;
}

MaybeTerms conjugateOf(const MaybeTerms& a) {
  if (!a) return std::nullopt;
  Terms terms;
  for (const auto& [own, factor] : *a)
    terms.emplace(Monomial{own.w, own.z, own.conjugateDeltaC, own.deltaC}, factor.conjugate());
  return terms;
}

MaybeTerms reciprocalOf(const MaybeTerms& a) {
  if (!a || a->size() != 1 || !a->contains({})) return std::nullopt;
  return Terms{{{}, a->at({}).reciprocal()}};
}

class Expander {
 public:
  Expander(const Coefficients& coefficients, Branch branch, const BigComplex& c)
      : coefficients_(coefficients), branch_(branch), c_(c) {}

  // What is no polynomial may still be a constant, which then has a double's digits.
  [[nodiscard]] MaybeTerms expand(const Node& node) const {
    if (MaybeTerms terms = expandExactly(node)) return terms;
    const Node bound = bindCoefficients(node, coefficients_, branch_);
    return bound.op == Op::kNumber ? termOf(bound.number) : std::nullopt;
  }

 private:
  [[nodiscard]] MaybeTerms termOf(Complex factor, const Monomial& monomial = {}) const {
    if (!std::isfinite(std::abs(factor))) return std::nullopt;
    return factor == 0.0 ? Terms{} : Terms{{monomial, BigComplex(factor, c_.bits())}};
  }

  [[nodiscard]] MaybeTerms powerOf(const Node& node) const {
    const std::optional<int> exponent =
        wholeExponent(bindCoefficients(node.operands[1], coefficients_, branch_));
    if (!exponent || std::abs(*exponent) > kHighestPower) return std::nullopt;
    const MaybeTerms base = expand(node.operands[0]);
    MaybeTerms power = termOf(1);
    for (int k = 0; k < std::abs(*exponent); ++k) power = productOf(power, base);
    // Powers of powers would pass even the library's range.
    const auto isModerate = [](const auto& term) { return std::abs(term.second.log2Size()) < 1e6; };
    if (!power || !std::ranges::all_of(*power, isModerate)) return std::nullopt;
    return *exponent < 0 ? reciprocalOf(power) : power;
  }

  [[nodiscard]] MaybeTerms expandExactly(const Node& node) const {
    const auto operand = [&](std::size_t index) { return expand(node.operands[index]); };
    const auto withConjugate = [&](Complex own, Complex other) {
      const MaybeTerms x = operand(0);
      return sumOf(productOf(termOf(own), x), productOf(termOf(other), conjugateOf(x)));
    };
    switch (node.op) {
      case Op::kZ: return termOf(1, {.z = 1});
      case Op::kW: return termOf(1, {.w = 1});
      case Op::kC: return sumOf(termOf(1, {.deltaC = 1}), Terms{{{}, c_}});
      case Op::kAdd: return sumOf(operand(0), operand(1));
      case Op::kSubtract: return sumOf(operand(0), productOf(termOf(-1), operand(1)));
      case Op::kNegate: return productOf(termOf(-1), operand(0));
      case Op::kMultiply: return productOf(operand(0), operand(1));
      case Op::kDivide: return productOf(operand(0), reciprocalOf(operand(1)));
      case Op::kPower: return powerOf(node);
      case Op::kConj: return conjugateOf(operand(0));
      case Op::kRe: return withConjugate(0.5, 0.5);
      case Op::kIm: return withConjugate({0, -0.5}, {0, 0.5});
      default: return std::nullopt;
    }
  }

  const Coefficients& coefficients_;
  Branch branch_;
  const BigComplex& c_;
};

}  // namespace

std::optional<OrbitExpansion> expandOrbit(const Orbit& orbit, const Coefficients& coefficients,
                                          const BigComplex& c) {
  const Expander expander(coefficients, orbit.branch, c);
  MaybeTerms step = expander.expand(orbit.formula.treeWith(coefficients, Vocabulary::Use::kFormula));
  MaybeTerms start = expander.expand(orbit.start.treeWith(coefficients, Vocabulary::Use::kStart));
  const auto hasW = [](const MaybeTerms& terms) {
    return terms && std::ranges::any_of(*terms, [](const auto& term) { return term.first.w > 0; });
  };
  const bool conjugated = hasW(step);
  if (conjugated) step = conjugateOf(step);
  if (!step || !start || hasW(step)) return std::nullopt;
  return OrbitExpansion{std::move(*step), conjugated, std::move(*start)};
}

std::vector<BigComplex> powersOf(const Terms& terms, unsigned bits) {
  const BigComplex zero({}, bits);
  std::vector<BigComplex> powers(2, zero);
  for (const auto& [monomial, factor] : terms) {
    if (monomial.degreeInC() > 0) continue;
    const auto power = static_cast<std::size_t>(monomial.z);
    powers.resize(std::max(powers.size(), power + 1), zero);
    powers[power] = factor;
  }
  return powers;
}

}  // namespace gb
