// Text to tree. Mistakes throw InputError, with a caret under their place.
#pragma once

#include <string_view>

#include "formula/tree.h"

namespace gb {

// What a formula may name. c, i, pi and the functions are always there, except c in a constant.
struct Vocabulary {
  enum class Use : std::uint8_t { kFormula, kStart, kConstant };
  Use use = Use::kFormula;
  // If null, any other name is taken for a coefficient, even one with a usualMeaning().
  const Coefficients* coefficients = nullptr;
};

Node parseFormula(std::string_view text, const Vocabulary& vocabulary = {});

// Throws unless a formula would read `name` as a coefficient.
void requireCoefficientName(std::string_view name);

}  // namespace gb
