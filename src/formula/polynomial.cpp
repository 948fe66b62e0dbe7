#include "formula/polynomial.h"

#include <algorithm>
#include <cmath>

#include "formula/evaluate.h"

namespace gb {
namespace {

using Maybe = std::optional<Polynomial>;

Polynomial constant(Complex value) { return {.powers = {value}}; }

bool isConstant(const Polynomial& p) { return p.degree() == 0 && p.timesC == 0.0; }

bool mixesZAndW(const Polynomial& a, const Polynomial& b) {
  return a.degree() > 0 && b.degree() > 0 && a.conjugated != b.conjugated;
}

Polynomial blankFor(const Polynomial& a, const Polynomial& b) {
  return {.conjugated = a.degree() > 0 ? a.conjugated : b.conjugated};
}

Maybe sum(const Maybe& a, const Maybe& b) {
  if (!a || !b || mixesZAndW(*a, *b)) return std::nullopt;
  Polynomial result = blankFor(*a, *b);
  std::ranges::transform(a->powers, b->powers, result.powers.begin(), std::plus{});
  result.timesC = a->timesC + b->timesC;
  return result;
}

Maybe product(const Maybe& a, const Maybe& b) {
  if (!a || !b || mixesZAndW(*a, *b) || a->degree() + b->degree() > kMaxDegree) return std::nullopt;
  if ((a->timesC != 0.0 && !isConstant(*b)) || (b->timesC != 0.0 && !isConstant(*a))) return std::nullopt;
  Polynomial result = blankFor(*a, *b);
  for (std::size_t i = 0; i <= a->degree(); ++i) {
    for (std::size_t j = 0; j <= b->degree(); ++j)
      result.powers.at(i + j) += a->powers.at(i) * b->powers.at(j);
  }
  result.timesC = a->timesC * b->powers[0] + b->timesC * a->powers[0];
  return result;
}

Maybe power(const Maybe& base, std::optional<int> exponent) {
  if (!exponent || *exponent < 0 || *exponent > kMaxDegree) return std::nullopt;
  Maybe result = constant(1);
  for (int i = 0; i < *exponent; ++i) result = product(result, base);
  return result;
}

Maybe conjugate(Maybe p) {
  if (!p || p->timesC != 0.0) return std::nullopt;
  for (Complex& factor : p->powers) factor = std::conj(factor);
  p->conjugated = !p->conjugated;
  return p;
}

Maybe expand(const Node& node) {
  const auto operand = [&](std::size_t index) { return expand(node.operands[index]); };
  switch (node.op) {
    case Op::kNumber: return constant(node.number);
    case Op::kZ: return Polynomial{.powers = {0, 1}};
    case Op::kW: return Polynomial{.powers = {0, 1}, .conjugated = true};
    case Op::kC: return Polynomial{.timesC = 1};
    case Op::kAdd: return sum(operand(0), operand(1));
    case Op::kSubtract: return sum(operand(0), product(constant(-1), operand(1)));
    case Op::kNegate: return product(constant(-1), operand(0));
    case Op::kMultiply: return product(operand(0), operand(1));
    case Op::kDivide:
      if (node.operands[1].op != Op::kNumber) return std::nullopt;
      return product(operand(0), constant(1.0 / node.operands[1].number));
    case Op::kPower: return power(operand(0), wholeExponent(node.operands[1]));
    case Op::kConj: return conjugate(operand(0));
    default: return std::nullopt;
  }
}

}  // namespace

std::size_t Polynomial::degree() const {
  std::size_t highest = kMaxDegree;
  while (highest > 0 && powers.at(highest) == 0.0) --highest;
  return highest;
}

std::optional<Polynomial> asPolynomial(const Node& node) {
  const Maybe polynomial = expand(node);
  const auto finite = [](Complex x) { return std::isfinite(std::abs(x)); };
  if (!polynomial || !finite(polynomial->timesC) || !std::ranges::all_of(polynomial->powers, finite)) {
    return std::nullopt;
  }
  return polynomial;
}

}  // namespace gb
