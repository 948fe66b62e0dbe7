// The real operations of a formula, each made once.
//
// A real expression is held as a sum of products until its value is needed. So signs cost nothing, zeros
// vanish, and each product is fused with the sum so far.
#pragma once

#include <array>
#include <map>
#include <set>
#include <string>
#include <vector>

#include "kernels/orbit/dynamics.h"

namespace gb {

// A number that is known before any orbit is.
struct Factor {
  double value = 1;
  // Set if nothing may rely on the value, as when a slider can change it. Those of one name are equal.
  std::string name{};

  [[nodiscard]] bool is(double number) const { return name.empty() && value == number; }
  [[nodiscard]] std::string key() const;
  Factor operator*(const Factor& other) const;
};

// The index of an operation in its graph.
using ValueId = int;
inline constexpr ValueId kNoValue = -1;

// factor * a * b, without those that are kNoValue. If there is only one, it is a.
struct Term {
  Factor factor{};
  ValueId a = kNoValue;
  ValueId b = kNoValue;
};

// Zero has no terms.
using Sum = std::vector<Term>;

inline bool isConstant(const Sum& sum) { return sum.empty() || (sum.size() == 1 && sum[0].a == kNoValue); }

class RealGraph {
 public:
  // Beside the opcodes. The first kSlotFirstSpare values are inputs, each in the slot of its own number.
  static constexpr int kInput = -1;
  static constexpr int kConstant = -2;
  // The second output of its one input.
  static constexpr int kSecond = -3;

  struct Value {
    int opcode = kInput;
    std::vector<ValueId> inputs{};
    int whole = kNotWhole;
    Factor constant{};
  };

  explicit RealGraph(bool shares) : shares_(shares) {}

  [[nodiscard]] const Value& at(ValueId id) const { return values_.at(static_cast<std::size_t>(id)); }
  ValueId add(const Value& value);
  ValueId valueOf(const Sum& sum);
  // As a constant, or as one value with a sign, either of which is free to use twice.
  Sum settled(const Sum& sum);

  Sum sum(Sum left, const Sum& right);
  Sum product(const Sum& left, const Sum& right);
  Sum negated(const Sum& sum) { return product({{.factor = {-1}}}, sum); }
  Sum absolute(const Sum& sum);

  // The caller knows that it is never below 0.
  Sum nonNegative(const Sum& sum);
  [[nodiscard]] bool isNonNegative(const Sum& sum) const;

 private:
  ValueId constantOf(const Factor& factor) { return add({.opcode = kConstant, .constant = factor}); }
  Term productOf(ValueId a, ValueId b);

  bool shares_;
  std::vector<Value> values_ = std::vector<Value>(kSlotFirstSpare);
  std::map<std::string, ValueId> known_;
  std::set<ValueId> nonNegative_;
};

inline Sum sumOf(ValueId value) { return {{.a = value}}; }

}  // namespace gb
