#include "formula/tokens.h"

#include <fmt/format.h>

#include <algorithm>
#include <utility>

#include "base/encoding.h"
#include "base/error.h"
#include "base/platform.h"
#include "base/text.h"
#include "formula/names.h"

namespace gb {
namespace {

constexpr std::u32string_view kSpaces =
    U" \t\r\n\u00a0\u2002\u2003\u2007\u2009\u200b\u202f\u2060\u3000\ufeff";
constexpr std::u32string_view kTypedSigns = U"+-*/^(){},×·⋅∗−–÷";
constexpr std::string_view kMeantSigns = "+-*/^()(),****--/";
constexpr std::u32string_view kSuperscripts = U"⁰¹²³⁴⁵⁶⁷⁸⁹";

bool isOneOf(char32_t letter, std::u32string_view letters) {
  return letters.find(letter) != std::u32string_view::npos;
}
bool isDigit(char32_t letter) { return letter >= U'0' && letter <= U'9'; }
bool startsName(char32_t letter) {
  return (letter >= U'a' && letter <= U'z') || (letter >= U'A' && letter <= U'Z') || letter == U'_' ||
         (letter >= U'Α' && letter <= U'ω');
}
bool continuesName(char32_t letter) { return startsName(letter) || isDigit(letter); }

class Lexer {
 public:
  Lexer(std::u32string_view formula, std::size_t first) : formula_(formula), position_(first) {}

  std::vector<Token> run() {
    while (position_ < formula_.size()) readToken();
    tokens_.push_back({.column = position_});
    return std::move(tokens_);
  }

 private:
  [[nodiscard]] char32_t peek(std::size_t ahead = 0) const {
    return position_ + ahead < formula_.size() ? formula_[position_ + ahead] : U'\0';
  }

  void skipWhile(bool (*test)(char32_t)) {
    while (test(peek())) ++position_;
  }

  [[nodiscard]] std::string textFrom(std::size_t column) const {
    return encodeUtf8(formula_.substr(column, position_ - column));
  }

  void addSign(char sign, std::size_t width) {
    tokens_.push_back({.kind = Token::Kind::kSign, .column = position_, .text = {sign}});
    position_ += width;
  }

  void readToken() {
    const char32_t letter = peek();
    if (isOneOf(letter, kSpaces)) {
      ++position_;
    } else if (letter == U'*' && peek(1) == U'*') {
      addSign('^', 2);
    } else if (isOneOf(letter, kTypedSigns)) {
      addSign(kMeantSigns[kTypedSigns.find(letter)], 1);
    } else if (isOneOf(peek(letter == U'⁻' ? 1 : 0), kSuperscripts)) {
      readSuperscript();
    } else if (isDigit(peek(letter == U'.' ? 1 : 0))) {
      readNumber();
    } else if (startsName(letter)) {
      readName();
    } else if (letter == U';' &&
               formula_.find_first_not_of(kSpaces, position_ + 1) == std::u32string_view::npos) {
      formula_ = formula_.substr(0, position_);
    } else {
      refuseCharacter();
    }
  }

  // Such as z_{n-1}, with any spaces.
  bool readPreviousPoint() {
    constexpr std::size_t kLongest = 16;
    std::u32string bare;
    for (std::size_t length = 1; length <= kLongest && isOneOf(peek(), U"zZ"); ++length) {
      if (!isOneOf(peek(length), kSpaces)) bare += isOneOf(peek(length), U"−–") ? U'-' : peek(length);
      if (bare != U"_{n-1}" && bare != U"_(n-1)" && bare != U"(n-1)" && bare != U"[n-1]" && bare != U"ₙ₋₁")
        continue;
      tokens_.push_back(
          {.kind = Token::Kind::kName, .column = position_, .text = std::string(kPreviousPoint)});
      position_ += length + 1;
      return true;
    }
    return false;
  }

  void readName() {
    const std::size_t column = position_;
    if (readPreviousPoint()) return;
    for (const std::u32string_view subscript : {U"_{n}", U"_(n)", U"(n)", U"[n]", U"ₙ"}) {
      if (!isOneOf(peek(), U"zZwW") || !formula_.substr(column + 1).starts_with(subscript)) continue;
      ++position_;
      tokens_.push_back({.kind = Token::Kind::kName, .column = column, .text = textFrom(column)});
      position_ += subscript.size();
      return;
    }
    skipWhile(continuesName);
    if (lowerCase(textFrom(column)) == "z_" && isOneOf(peek(), U"{("))
      failAt(formula_, column, "a step can use only the present point, z_n, and the one before, z_{n-1}");
    tokens_.push_back({.kind = Token::Kind::kName, .column = column, .text = textFrom(column)});
  }

  [[noreturn]] void refuseCharacter() const {
    std::string problem = quote(encodeUtf8(formula_.substr(position_, 1))) + " has no meaning here";
    if (peek() == U'|') problem += "; write abs(z) for |z|";
    if (peek() == U'\\') problem += "; write sin(z) and a/b, without LaTeX's commands";
    if (isOneOf(peek(), U"[]")) problem += "; use round brackets";
    if (isOneOf(peek(), U"=:;<>")) problem += kOneStepOnly;
    failAt(formula_, position_, problem);
  }

  void readSuperscript() {
    addSign('^', 0);
    if (peek() == U'⁻') addSign('-', 1);
    Token token{.kind = Token::Kind::kNumber, .column = position_};
    for (; isOneOf(peek(), kSuperscripts); ++position_) {
      token.number = 10 * token.number.real() + static_cast<double>(kSuperscripts.find(peek()));
    }
    tokens_.push_back(token);
  }

  void readNumber() {
    const std::size_t column = position_;
    skipWhile(isDigit);
    if (peek() == U'.') ++position_;
    skipWhile(isDigit);
    const std::size_t exponentDigit = isOneOf(peek(1), U"+-−") ? 2 : 1;
    if (isOneOf(peek(), U"eE") && isDigit(peek(exponentDigit))) {
      position_ += exponentDigit;
      skipWhile(isDigit);
    }
    std::u32string typed(formula_.substr(column, position_ - column));
    std::ranges::replace(typed, U'−', U'-');
    const std::string digits = encodeUtf8(typed);
    double value = NAN;
    static_cast<void>(readDouble(digits, value));
    const bool imaginary = isOneOf(peek(), U"ij") && !continuesName(peek(1));
    if (imaginary) ++position_;
    tokens_.push_back({.kind = Token::Kind::kNumber,
                       .column = column,
                       .number = imaginary ? Complex(0, value) : value,
                       .digits = imaginary ? digits + "i" : digits});
  }

  std::u32string_view formula_;
  std::size_t position_;
  std::vector<Token> tokens_;
};

}  // namespace

std::vector<Token> tokenize(std::u32string_view formula, std::size_t first) {
  return Lexer(formula, first).run();
}

std::size_t endOfLeftSide(std::u32string_view formula) {
  const std::size_t sign = formula.find_first_of(U"=→←↦>");
  if (sign == std::u32string_view::npos ||
      (formula[sign] == U'>' && !formula.substr(0, sign).ends_with(U'-')))
    return 0;
  std::u32string bare(formula.substr(0, sign - (formula[sign] == U'>' ? 1 : 0)));
  std::erase_if(bare,
                [](char32_t letter) { return isOneOf(letter, kSpaces) || isOneOf(letter, U"_{}()[],;:'"); });
  const std::string side = lowerCase(encodeUtf8(bare));
  for (const std::string_view known :
       {"z", "zn+1", "zₙ₊₁", "z0", "z₀", "znew", "znext", "fz", "fcz", "fzc"}) {
    if (side == known) return sign + 1;
  }
  return 0;
}

bool isName(std::u32string_view text) {
  return !text.empty() && startsName(text.front()) && std::ranges::all_of(text, continuesName);
}

void failAt(std::u32string_view formula, std::size_t column, const std::string& problem) {
  constexpr std::size_t kContext = 60;
  const std::size_t first = column > kContext ? column - kContext : 0;
  std::u32string shown(formula.substr(first, 2 * kContext));
  std::ranges::replace_if(shown, [](char32_t letter) { return letter < U' '; }, U' ');
  throw InputError(
      fmt::format("{}\n    {}\n    {}^", problem, encodeUtf8(shown), std::string(column - first, ' ')));
}

}  // namespace gb
