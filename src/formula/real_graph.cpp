#include "formula/real_graph.h"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>

namespace gb {
namespace {

// A longer sum would keep too many factors waiting in slots.
constexpr std::size_t kMostWaitingTerms = 4;

bool isSign(const Factor& factor) { return factor.is(1) || factor.is(-1); }
bool isPlain(const Term& term) { return term.a == kNoValue || (term.b == kNoValue && isSign(term.factor)); }

// A chain of fused products starts from a term that needs none, and takes the latest values last.
Sum inChainOrder(Sum sum) {
  std::ranges::stable_sort(sum, {}, [](const Term& term) { return std::max(term.a, term.b); });
  if (const auto plain = std::ranges::find_if(sum, isPlain); plain != sum.end())
    std::rotate(sum.begin(), plain, plain + 1);
  return sum;
}

}  // namespace

std::string Factor::key() const { return name.empty() ? fmt::to_string(value) : name; }

Factor Factor::operator*(const Factor& other) const {
  if (is(1) || other.is(1)) return is(1) ? other : *this;
  return {value * other.value,
          name.empty() && other.name.empty() ? "" : fmt::format("({})*({})", key(), other.key())};
}

ValueId RealGraph::add(const Value& value) {
  const auto next = static_cast<ValueId>(values_.size());
  const auto [known, isNew] = known_.try_emplace(
      fmt::format("{} {} {}", value.opcode, fmt::join(value.inputs, " "), value.constant.key()), next);
  // An operation has only one second output.
  if (!isNew && (shares_ || value.opcode == kSecond)) return known->second;
  values_.push_back(value);
  if (value.opcode == kOpAbs || value.opcode == kOpRealSqrt || value.opcode == kOpRealExp)
    nonNegative_.insert(next);
  return next;
}

ValueId RealGraph::valueOf(const Sum& sum) {
  if (isConstant(sum)) return constantOf(sum.empty() ? Factor{0} : sum[0].factor);
  const Term term = settled(sum)[0];
  return term.factor.is(1) ? term.a : add({kOpNegate, {term.a}});
}

Sum RealGraph::settled(const Sum& sum) {
  if (isConstant(sum)) return sum;
  ValueId total = kNoValue;
  bool isNegated = false;
  for (auto [factor, a, b] : inChainOrder(sum)) {
    const bool subtracts = a != kNoValue && factor.is(-1);
    if (a == kNoValue) {
      a = constantOf(factor);
    } else if (!isSign(factor) && b == kNoValue) {
      b = constantOf(factor);
    } else if (!isSign(factor)) {
      a = factor.is(2) ? add({kOpAdd, {a, a}}) : add({kOpMultiply, {a, constantOf(factor)}});
    }
    if (total == kNoValue) {
      total = b == kNoValue ? a : add({kOpMultiply, {a, b}});
      isNegated = subtracts;
    } else if (subtracts == isNegated) {
      total = b == kNoValue ? add({kOpAdd, {total, a}}) : add({kOpMultiplyAdd, {a, b, total}});
    } else if (subtracts) {
      total = b == kNoValue ? add({kOpSubtract, {total, a}}) : add({kOpSubtractProduct, {a, b, total}});
    } else {
      total = b == kNoValue ? add({kOpSubtract, {a, total}}) : add({kOpMultiplySubtract, {a, b, total}});
      isNegated = false;
    }
  }
  return {{{isNegated ? -1.0 : 1.0}, total}};
}

Sum RealGraph::sum(Sum left, const Sum& right) {
  left.insert(left.end(), right.begin(), right.end());
  return left.size() > kMostWaitingTerms ? settled(left) : left;
}

Term RealGraph::productOf(ValueId a, ValueId b) {
  const Value first = at(a);
  const Value second = at(b);
  if (a == b && first.opcode == kOpRealSqrt) return {.a = first.inputs[0]};
  if (first.opcode != kOpAbs || second.opcode != kOpAbs) return {{}, std::min(a, b), std::max(a, b)};
  // The factors' own absolute values are then often not needed.
  const Term inner = productOf(first.inputs[0], second.inputs[0]);
  return a == b ? inner : absolute({inner})[0];
}

Sum RealGraph::product(const Sum& left, const Sum& right) {
  if (left.empty() || right.empty()) return {};
  if (isConstant(right) && !isConstant(left)) return product(right, left);
  if (isConstant(left)) {
    Sum scaled = right.size() == 1 || isSign(left[0].factor) ? right : settled(right);
    for (Term& term : scaled) term.factor = left[0].factor * term.factor;
    return scaled;
  }
  const Term first = settled(left)[0];
  const Term second = settled(right)[0];
  Term term = productOf(first.a, second.a);
  term.factor = first.factor * second.factor;
  return {term};
}

Sum RealGraph::absolute(const Sum& sum) {
  if (sum.empty() || isNonNegative(sum)) return sum;
  // Scaling afterwards can be fused with a sum.
  if (sum.size() == 1 && sum[0].a != kNoValue && sum[0].factor.name.empty() && !sum[0].factor.is(1))
    return product({{.factor = {std::abs(sum[0].factor.value)}}}, absolute({{{}, sum[0].a, sum[0].b}}));
  return sumOf(add({kOpAbs, {isConstant(sum) ? valueOf(sum) : settled(sum)[0].a}}));
}

Sum RealGraph::nonNegative(const Sum& sum) {
  const ValueId value = valueOf(sum);
  nonNegative_.insert(value);
  return sumOf(value);
}

bool RealGraph::isNonNegative(const Sum& sum) const {
  return std::ranges::all_of(sum, [&](const Term& term) {
    const auto isKnown = [&](ValueId value) { return value == kNoValue || nonNegative_.contains(value); };
    return term.factor.name.empty() && term.factor.value >= 0 &&
           (term.a == term.b || (isKnown(term.a) && isKnown(term.b)));
  });
}

}  // namespace gb
