#include "formula/program.h"

#include <algorithm>
#include <stdexcept>

#include "formula/evaluate.h"
#include "formula/polynomial.h"

namespace gb {
namespace {

using Code = std::vector<Instruction<double>>;

// Code that leaves a value in the accumulator, using this many spare slots on the way.
struct Fragment {
  Code code;
  int spares = 0;
};

int opcodeOf(Op op, bool reversed) {
  switch (op) {
    case Op::kAdd: return kOpAdd;
    case Op::kSubtract: return reversed ? kOpSubtractFrom : kOpSubtract;
    case Op::kMultiply: return kOpMultiply;
    case Op::kDivide: return reversed ? kOpDivideInto : kOpDivide;
    case Op::kPower: return reversed ? kOpExponentOf : kOpPower;
    case Op::kNegate: return kOpNegate;
    case Op::kConj: return kOpConj;
    case Op::kAbs: return kOpAbs;
    case Op::kRe: return kOpRe;
    case Op::kIm: return kOpIm;
    case Op::kExp: return kOpExp;
    case Op::kLog: return kOpLog;
    case Op::kSqrt: return kOpSqrt;
    case Op::kSin: return kOpSin;
    case Op::kCos: return kOpCos;
    case Op::kTan: return kOpTan;
    case Op::kSinh: return kOpSinh;
    case Op::kCosh: return kOpCosh;
    case Op::kTanh: return kOpTanh;
    case Op::kAsin: return kOpAsin;
    case Op::kAcos: return kOpAcos;
    case Op::kAtan: return kOpAtan;
    default: return kOpLoad;
  }
}

Instruction<double> withLeaf(int opcode, const Node& leaf) {
  int slot = kSlotConstant;
  if (leaf.op == Op::kZ) slot = kSlotZ;
  if (leaf.op == Op::kW) slot = kSlotW;
  if (leaf.op == Op::kC) slot = kSlotC;
  return {opcode, slot, {leaf.number.real(), leaf.number.imag()}};
}

Fragment followedBy(Fragment fragment, const Instruction<double>& instruction) {
  const Instruction<double> last = fragment.code.back();
  if (instruction.opcode == kOpAdd && last.opcode == kOpWholePower && last.argument == 2) {
    // Most formulas have this pair, and each instruction costs a trip through memory.
    fragment.code.back() = {kOpSquareAdd, instruction.argument, instruction.constant};
  } else {
    fragment.code.push_back(instruction);
  }
  return fragment;
}

// By Horner's rule. Empty unless the node is a polynomial whose c, if any, stands alone.
Code hornerCode(const Node& node) {
  const std::optional<Polynomial> shape = asPolynomial(withGenericValues(node));
  const std::optional<Polynomial> values = asPolynomial(node);
  if (!shape || !values || (shape->timesC != 0.0 && shape->timesC != 1.0)) return {};
  std::size_t power = shape->degree();
  Code code{withLeaf(kOpLoad, {.number = values->powers.at(power)})};
  while (power-- > 0) {
    code.push_back(withLeaf(kOpMultiply, {.op = shape->conjugated ? Op::kW : Op::kZ}));
    if (shape->powers.at(power) != 0.0)
      code.push_back(withLeaf(kOpAdd, {.number = values->powers.at(power)}));
  }
  if (shape->timesC != 0.0) code.push_back(withLeaf(kOpAdd, {.op = Op::kC}));
  return code;
}

bool givesReal(const Node& node) { return node.op == Op::kRe || node.op == Op::kIm || node.op == Op::kAbs; }

Fragment translateAsWritten(const Node& node);

Fragment translate(const Node& node) {
  Fragment written = translateAsWritten(node);
  // Only a sum of several terms gains, and expanding anything else would cost digits.
  if (written.spares == 0 || (node.op != Op::kAdd && node.op != Op::kSubtract)) return written;
  Code horner = hornerCode(node);
  return !horner.empty() && horner.size() < written.code.size() ? Fragment{std::move(horner)} : written;
}

Fragment translateAsWritten(const Node& node) {
  if (node.operands.empty()) return {{withLeaf(kOpLoad, node)}};
  const Node& left = node.operands.front();
  const Node& right = node.operands.back();
  const int opcode = opcodeOf(node.op, false);
  if (node.op == Op::kArg) return followedBy(followedBy(translate(left), {kOpLog, 0, {}}), {kOpIm, 0, {}});
  if (node.op == Op::kCot)
    return followedBy(followedBy(translate(left), {kOpTan, 0, {}}), withLeaf(kOpDivideInto, {.number = 1}));
  if (node.operands.size() == 1)
    return followedBy(translate(left), {opcode == kOpAbs && givesReal(left) ? kOpAbsOfReal : opcode, 0, {}});
  if (node.op == Op::kPower && right.varies) {
    return followedBy(translate(left), {kOpCoefficientPower,
                                        wholeExponent(right).value_or(kNotWhole),
                                        {right.number.real(), right.number.imag()}});
  }
  if (const std::optional<int> whole = wholeExponent(right); whole && node.op == Op::kPower) {
    return followedBy(translate(left), {kOpWholePower, *whole, {}});
  }
  if (right.operands.empty()) return followedBy(translate(left), withLeaf(opcode, right));
  if (left.operands.empty()) return followedBy(translate(right), withLeaf(opcodeOf(node.op, true), left));

  // The hungrier side goes first, so that n leaves never need more than log2(n) spare slots.
  Fragment first = translate(left);
  Fragment second = translate(right);
  const bool leftFirst = first.spares >= second.spares;
  if (!leftFirst) std::swap(first, second);
  const int slot = kSlotFirstSpare + second.spares;
  if (slot >= kSlotCount) throw std::logic_error("a formula within the length limit ran out of slots");
  first.code.push_back({kOpStore, slot, {}});
  first.code.insert(first.code.end(), second.code.begin(), second.code.end());
  first.code.push_back({opcodeOf(node.op, leftFirst), slot, {}});
  first.spares = std::max(first.spares, second.spares + 1);
  return first;
}

}  // namespace

std::vector<Instruction<double>> compile(const Node& node) {
  Code code = translate(node).code;
  // The accumulator starts as z.
  if (code.size() > 1 && code.front().opcode == kOpLoad && code.front().argument == kSlotZ)
    code.erase(code.begin());
  return code;
}

}  // namespace gb
