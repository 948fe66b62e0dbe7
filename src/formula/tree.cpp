#include "formula/tree.h"

#include <fmt/format.h>

#include <algorithm>

namespace gb {
namespace {

enum Precedence : std::uint8_t { kSum, kProduct, kSigned, kPower, kAtom };

Precedence precedenceOf(const Node& node) {
  switch (node.op) {
    case Op::kAdd:
    case Op::kSubtract: return kSum;
    case Op::kMultiply:
    case Op::kDivide: return kProduct;
    case Op::kNegate: return kSigned;
    case Op::kPower: return kPower;
    default: return kAtom;
  }
}

std::string printOperand(const Node& node, Precedence least) {
  return precedenceOf(node) < least ? "(" + print(node) + ")" : print(node);
}

std::string printBinary(const Node& node, Precedence left, const char* sign, Precedence right) {
  return printOperand(node.operands[0], left) + sign + printOperand(node.operands[1], right);
}

std::string printNumber(Complex number) {
  if (number.imag() == 0 && number.real() >= 0) return fmt::format("{}", number.real());
  if (number.real() == 0 && number.imag() >= 0) return fmt::format("{}i", number.imag());
  return fmt::format("({}{:+}i)", number.real(), number.imag());
}

void collectNames(const Node& node, std::vector<std::string>& names) {
  if (node.op == Op::kCoefficient && std::ranges::count(names, node.name) == 0) names.push_back(node.name);
  for (const Node& operand : node.operands) collectNames(operand, names);
}

}  // namespace

std::string print(const Node& node) {
  switch (node.op) {
    case Op::kNumber: return printNumber(node.number);
    case Op::kCoefficient: return node.name;
    case Op::kZ: return "z";
    case Op::kW: return "w";
    case Op::kC: return "c";
    case Op::kPrevious: return "z_{n-1}";
    case Op::kAdd: return printBinary(node, kSum, " + ", kProduct);
    case Op::kSubtract: return printBinary(node, kSum, " - ", kProduct);
    case Op::kMultiply: return printBinary(node, kProduct, "*", kSigned);
    case Op::kDivide: return printBinary(node, kProduct, "/", kSigned);
    case Op::kPower: return printBinary(node, kAtom, "^", kSigned);
    case Op::kNegate: return "-" + printOperand(node.operands[0], kSigned);
    default:
      return fmt::format("{}({})", std::ranges::find(kFunctions, node.op, &Function::op)->name,
                         print(node.operands[0]));
  }
}

std::int64_t nodeCount(const Node& node) {
  std::int64_t count = 1;
  for (const Node& operand : node.operands) count += nodeCount(operand);
  return count;
}

bool contains(const Node& node, Op op) {
  return node.op == op ||
         std::ranges::any_of(node.operands, [&](const Node& operand) { return contains(operand, op); });
}

bool isOrbitPoint(Op op) { return op == Op::kZ || op == Op::kW || op == Op::kPrevious; }

bool usesOrbit(const Node& node) {
  return isOrbitPoint(node.op) || std::ranges::any_of(node.operands, usesOrbit);
}

bool hasDegree(const Node& node) {
  constexpr std::array kGrowing{Op::kPower, Op::kExp,  Op::kSin,  Op::kCos, Op::kTan,
                                Op::kCot,   Op::kSinh, Op::kCosh, Op::kTanh};
  if (std::ranges::count(kGrowing, node.op) > 0 && usesOrbit(node.operands.back())) return false;
  return std::ranges::all_of(node.operands, hasDegree);
}

std::vector<std::string> coefficientNames(const Node& node) {
  std::vector<std::string> names;
  collectNames(node, names);
  return names;
}

}  // namespace gb
