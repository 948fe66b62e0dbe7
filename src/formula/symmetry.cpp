#include "formula/symmetry.h"

#include "formula/evaluate.h"

namespace gb {
namespace {

// Conjugating z and c turns a value v into parity * conj(v). Parities multiply as the values do.
constexpr int kEven = 1;
constexpr int kOdd = -1;
constexpr int kUnknown = 0;

int parityOf(const Node& node) {
  const int first = node.operands.empty() ? kUnknown : parityOf(node.operands[0]);
  const int second = node.operands.size() < 2 ? kUnknown : parityOf(node.operands[1]);
  // Mirror images disagree on a branch cut, and whole regions of c can land on one, as in sqrt(re(z)).
  const bool avoidsCut = !node.operands.empty() && node.operands[0].op == Op::kAbs;
  switch (node.op) {
    case Op::kNumber:
      if (node.number.imag() == 0) return kEven;
      return node.number.real() == 0 ? kOdd : kUnknown;
    case Op::kZ:
    case Op::kW:
    case Op::kPrevious:
    case Op::kC: return kEven;
    case Op::kAdd:
    case Op::kSubtract: return first == second ? first : kUnknown;
    case Op::kMultiply:
    case Op::kDivide: return first * second;
    case Op::kPower:
      if (const std::optional<int> whole = wholeExponent(node.operands[1])) {
        return *whole % 2 == 0 ? first * first : first;
      }
      return kUnknown;
    case Op::kNegate:
    case Op::kConj:
    case Op::kRe:
    case Op::kSin:
    case Op::kTan:
    case Op::kCot:
    case Op::kSinh:
    case Op::kTanh: return first;
    case Op::kIm: return -first;
    case Op::kAbs:
    case Op::kCos:
    case Op::kCosh: return first * first;
    case Op::kExp: return first == kEven ? kEven : kUnknown;
    case Op::kLog:
    case Op::kSqrt: return avoidsCut ? first : kUnknown;
    case Op::kArg:
    case Op::kAsin:
    case Op::kAcos:
    case Op::kAtan:
    case Op::kCoefficient: break;
  }
  return kUnknown;
}

}  // namespace

bool commutesWithConjugation(const Node& node) { return parityOf(node) == kEven; }

}  // namespace gb
