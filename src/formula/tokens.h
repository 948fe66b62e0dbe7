// Cuts a formula, as people type or paste it, into tokens.
#pragma once

#include <string>
#include <string_view>
#include <vector>

#include "formula/tree.h"

namespace gb {

struct Token {
  enum class Kind : std::uint8_t { kNumber, kName, kSign, kEnd };
  Kind kind = Kind::kEnd;
  // In characters, from 0.
  std::size_t column = 0;
  // A name, or one of + - * / ^ ( ) ,
  std::string text{};
  // Not a number, if it is out of a double's range.
  Complex number{};
  // See Node.
  std::string digits{};
};

inline constexpr std::string_view kOneStepOnly =
    "; write only the step, as in z = z^2 + c. orbit.start and orbit.escape_radius set the rest";

// From the character `first` on. The last token is kEnd.
std::vector<Token> tokenize(std::u32string_view formula, std::size_t first);

// The place after a leading "z =", "f(z) =" or "z_{n+1} =", or 0.
std::size_t endOfLeftSide(std::u32string_view formula);

bool isName(std::u32string_view text);

// Throws InputError with the formula, and a caret under the column.
[[noreturn]] void failAt(std::u32string_view formula, std::size_t column, const std::string& problem);

}  // namespace gb
