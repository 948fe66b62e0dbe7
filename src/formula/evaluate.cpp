#include "formula/evaluate.h"

#include <algorithm>
#include <cmath>
#include <numbers>
#include <stdexcept>

namespace gb {
namespace {

constexpr double kLargestWholeExponent = 1 << 20;

std::optional<int> asWhole(Complex number) {
  const bool whole = number.imag() == 0 && number.real() == std::floor(number.real());
  if (!whole || std::abs(number.real()) > kLargestWholeExponent) return std::nullopt;
  return static_cast<int>(number.real());
}

// -0 counts as 0, so that the cut itself always has the angle +pi.
Complex withPlainZeros(Complex x) { return {x.real() + 0.0, x.imag() + 0.0}; }

Complex wholePower(Complex base, int exponent) {
  if (exponent < 0) return 1.0 / wholePower(base, -exponent);
  if (exponent == 1) return base;
  const Complex root = wholePower(base, exponent / 2);
  return exponent % 2 == 0 ? root * root : root * root * base;
}

Complex power(Complex base, Complex exponent, Complex c, Branch branch) {
  if (exponent == 0.0) return 1;
  if (base == 0.0) return 0;
  if (const std::optional<int> whole = asWhole(exponent)) return wholePower(base, *whole);
  double middle = 0;
  if (branch == Branch::kExponent) middle = -exponent.imag();
  if (branch == Branch::kArgC) middle = std::arg(withPlainZeros(c));
  constexpr double kTurn = 2 * std::numbers::pi;
  double angle = std::arg(withPlainZeros(base));
  angle += kTurn * std::floor((middle - angle) / kTurn + 0.5);
  return std::exp(exponent * Complex(std::log(std::abs(base)), angle));
}

// Each gets another number, and no sum or product of them is 0, 1 or real.
void replaceVarying(Node& node, double& turn) {
  if (node.varies) {
    turn += std::numbers::sqrt2;
    node.number = std::polar(1 + 1 / turn, turn * turn);
  }
  for (Node& operand : node.operands) replaceVarying(operand, turn);
}

}  // namespace

Complex evaluate(const Node& node, Complex z, Complex c, Branch branch, Complex previous) {
  const auto operand = [&](std::size_t index) {
    return evaluate(node.operands[index], z, c, branch, previous);
  };
  switch (node.op) {
    case Op::kNumber: return node.number;
    case Op::kZ: return z;
    case Op::kW: return std::conj(z);
    case Op::kC: return c;
    case Op::kPrevious: return previous;
    case Op::kAdd: return operand(0) + operand(1);
    case Op::kSubtract: return operand(0) - operand(1);
    case Op::kMultiply: return operand(0) * operand(1);
    case Op::kDivide: return operand(0) / operand(1);
    case Op::kPower: return power(operand(0), operand(1), c, branch);
    case Op::kNegate: return -operand(0);
    case Op::kConj: return std::conj(operand(0));
    case Op::kAbs: return std::abs(operand(0));
    case Op::kRe: return operand(0).real();
    case Op::kIm: return operand(0).imag();
    case Op::kExp: return std::exp(operand(0));
    case Op::kLog: return std::log(withPlainZeros(operand(0)));
    case Op::kSqrt: return std::sqrt(withPlainZeros(operand(0)));
    case Op::kSin: return std::sin(operand(0));
    case Op::kCos: return std::cos(operand(0));
    case Op::kTan: return std::tan(operand(0));
    case Op::kSinh: return std::sinh(operand(0));
    case Op::kCosh: return std::cosh(operand(0));
    case Op::kTanh: return std::tanh(operand(0));
    case Op::kArg: return std::arg(withPlainZeros(operand(0)));
    case Op::kCot: return 1.0 / std::tan(operand(0));
    case Op::kAsin: return std::asin(withPlainZeros(operand(0)));
    case Op::kAcos: return std::acos(withPlainZeros(operand(0)));
    case Op::kAtan: return std::atan(withPlainZeros(operand(0)));
    case Op::kCoefficient: break;
  }
  throw std::logic_error("unbound coefficient " + node.name);
}

Node bindCoefficients(const Node& node, const Coefficients& coefficients, Branch branch) {
  if (node.op == Op::kCoefficient)
    return {.number = coefficients.at(node.name), .name = node.name, .varies = true};
  if (node.operands.empty()) return node;
  Node bound{.op = node.op};
  for (const Node& operand : node.operands)
    bound.operands.push_back(bindCoefficients(operand, coefficients, branch));
  if (bound.op == Op::kConj && bound.operands[0].op == Op::kZ) return {.op = Op::kW};
  const bool cutFollowsC = bound.op == Op::kPower && branch == Branch::kArgC &&
                           (bound.operands[1].varies || !wholeExponent(bound.operands[1]));
  const auto isNumber = [](const Node& operand) { return operand.op == Op::kNumber; };
  if (cutFollowsC || !std::ranges::all_of(bound.operands, isNumber)) return bound;
  return {.number = evaluate(bound, 0, 0, branch),
          .name = print(node),
          .varies = std::ranges::any_of(bound.operands, &Node::varies)};
}

Node withGenericValues(Node node) {
  double turn = 0;
  replaceVarying(node, turn);
  return node;
}

std::optional<int> wholeExponent(const Node& node) {
  return node.op == Op::kNumber ? asWhole(node.number) : std::nullopt;
}

}  // namespace gb
