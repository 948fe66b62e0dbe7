// Seeded random formulas for property tests.
#pragma once

#include <fmt/format.h>

#include <array>
#include <random>

#include "formula/tree.h"

namespace gb::test {

inline std::string randomFormula(std::mt19937& random, int depth) {
  const auto pick = [&](const auto& choices) { return choices[random() % choices.size()]; };
  constexpr std::array kLeaves{"z", "z", "z", "w", "c", "c", "p", "0.7", "0.3i", "1.5"};
  constexpr std::array kExponents{"2", "3", "-2", "0", "2.2", "-0.5", "(2+0.3i)", "p", "c"};
  if (depth == 0) return pick(kLeaves);
  const std::string inner = randomFormula(random, depth - 1);
  switch (random() % 8) {
    case 0: return fmt::format("-({})", inner);
    case 1: return fmt::format("({})^{}", inner, pick(kExponents));
    case 2:
    case 3: return fmt::format("{}({})", pick(kFunctions).name, inner);
    default: break;
  }
  const char sign = pick(std::string_view("+-*/*+"));
  return fmt::format("({}){}({})", inner, sign,
                     randomFormula(random, static_cast<int>(random() % static_cast<unsigned>(depth))));
}

inline std::string randomPolynomial(std::mt19937& random) {
  std::uniform_real_distribution<double> part(-0.6, 0.6);
  const char variable = random() % 2 == 0 ? 'z' : 'w';
  std::string text = "(1+0.1i)*c";
  for (int power = 2 + 3 * static_cast<int>(random() % 3); power >= 0; --power) {
    text += " + " + print({.number = {part(random), part(random)}}) + fmt::format("*{}^{}", variable, power);
  }
  return text;
}

}  // namespace gb::test
