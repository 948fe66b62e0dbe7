#include "formula/parser.h"

#include <fmt/format.h>

#include <algorithm>
#include <optional>
#include <utility>

#include "base/encoding.h"
#include "base/error.h"
#include "base/text.h"
#include "formula/names.h"
#include "formula/tokens.h"

namespace gb {
namespace {

constexpr std::size_t kLongestFormula = 1000;
constexpr int kDeepestNesting = 64;

using Kind = Token::Kind;
using Use = Vocabulary::Use;

template <class... Operands>
Node combine(Op op, Operands... operands) {
  Node node{.op = op};
  (node.operands.push_back(std::move(operands)), ...);
  return node;
}

class Parser {
 public:
  Parser(std::u32string_view text, const Vocabulary& vocabulary)
      : text_(text),
        vocabulary_(vocabulary),
        tokens_(tokenize(text, vocabulary.use == Use::kConstant ? 0 : endOfLeftSide(text))) {}

  Node run() {
    if (tokens_.size() > kLongestFormula + 1) fail(tokens_[kLongestFormula], "this is too long");
    Node tree = sum();
    if (next().kind != Kind::kEnd) refuseAfterValue();
    return tree;
  }

 private:
  [[nodiscard]] const Token& next() const { return tokens_[position_]; }

  bool accept(std::string_view sign) {
    const bool found = next().kind == Kind::kSign && next().text == sign;
    if (found) ++position_;
    return found;
  }

  [[noreturn]] void fail(const Token& token, const std::string& problem) const {
    failAt(text_, token.column, problem);
  }

  [[noreturn]] void refuseAfterValue() const {
    if (next().text == ")") fail(next(), "this ')' closes nothing");
    if (next().text == ",") {
      const Token& after = tokens_[position_ + 1];
      const bool isInNumber = tokens_[position_ - 1].kind == Kind::kNumber && after.kind == Kind::kNumber;
      const char* numberHint = after.column == next().column + 1 ? "; write decimals with a point, as in 0.5"
                                                                 : "; write a complex number as 0.3+0.5i";
      fail(next(), fmt::format("',' has no meaning here{}", isInNumber ? numberHint : ""));
    }
    fail(next(), "an operator such as '*' is missing here");
  }

  Node sum() {
    Node left = product();
    while (next().text == "+" || next().text == "-") {
      const Op op = tokens_[position_++].text == "+" ? Op::kAdd : Op::kSubtract;
      left = combine(op, std::move(left), product());
    }
    return left;
  }

  [[nodiscard]] bool atUnwrittenProduct() const {
    return tokens_[position_ - 1].kind == Kind::kNumber && (next().kind == Kind::kName || next().text == "(");
  }

  Node product() {
    Node left = signedPower();
    while (true) {
      const bool divides = accept("/");
      if (!divides && !accept("*") && !atUnwrittenProduct()) return left;
      left = combine(divides ? Op::kDivide : Op::kMultiply, std::move(left), signedPower());
    }
  }

  // Every kind of nesting passes through here, so this bounds the recursion.
  Node signedPower() {
    if (depth_++ > kDeepestNesting) {
      fail(next(), fmt::format("the formula is nested more than {} deep", kDeepestNesting));
    }
    Node node;
    if (accept("-")) {
      node = combine(Op::kNegate, signedPower());
    } else if (accept("+")) {
      node = signedPower();
    } else {
      node = atom();
      if (accept("^")) node = combine(Op::kPower, std::move(node), signedPower());
    }
    --depth_;
    return node;
  }

  Node atom() {
    const Token& token = next();
    if (token.text == "(") return bracketed();
    if (token.kind == Kind::kEnd) fail(token, "a value is missing at the end");
    if (token.kind == Kind::kSign) fail(token, "a value is missing before " + quote(token.text));
    ++position_;
    if (std::isnan(std::abs(token.number)) && vocabulary_.use != Use::kConstant)
      fail(token, "this number is out of range");
    if (token.kind == Kind::kNumber) return {.number = token.number, .digits = token.digits};
    if (next().text != "(") return named(token);
    const std::optional<Op> function = functionNamed(token.text);
    if (!function)
      fail(token, "there is no function " + quote(token.text) + hintForFunction(token.text, knownNames()));
    if (function != Op::kPower) return combine(*function, bracketed());
    if (lowerCase(token.text) == "sqr") return combine(Op::kPower, bracketed(), Node{.number = 2});
    const Token& opening = tokens_[position_++];
    Node base = sum();
    if (!accept(",")) fail(next(), "pow needs two values, as in pow(z, 2)");
    return combine(Op::kPower, std::move(base), closed(opening));
  }

  Node bracketed() { return closed(tokens_[position_++]); }

  Node closed(const Token& opening) {
    Node inside = sum();
    if (next().kind == Kind::kEnd) fail(opening, "this '(' is never closed");
    if (!accept(")")) refuseAfterValue();
    return inside;
  }

  [[nodiscard]] NameTest knownNames() const {
    return [coefficients = vocabulary_.coefficients](std::string_view name) {
      return builtInName(name) || (coefficients != nullptr && coefficients->contains(name));
    };
  }

  [[nodiscard]] Node named(const Token& token) const {
    const bool lacksValue = vocabulary_.coefficients != nullptr && !knownNames()(token.text);
    if (isReservedFunction(token.text) || (lacksValue && functionNamed(token.text)))
      fail(token, fmt::format("{0} needs brackets, as in {0}(z)", token.text));
    std::optional<Node> builtIn = lacksValue ? usualMeaning(token.text) : builtInName(token.text);
    if (vocabulary_.use == Use::kConstant && (!builtIn || builtIn->op != Op::kNumber)) {
      fail(token, "expected a number, such as 0.5 or 0.2+0.3i");
    }
    if (builtIn) {
      if (isOrbitPoint(builtIn->op) && vocabulary_.use == Use::kStart)
        fail(token, "the start cannot depend on z or w");
      return std::move(*builtIn);
    }
    if (lacksValue) {
      fail(token, "the coefficient " + quote(token.text) + " has no value" + hintFor(token));
    }
    return {.op = Op::kCoefficient, .name = token.text};
  }

  [[nodiscard]] std::string hintFor(const Token& token) const {
    if (std::string meant = withOperators(token.text, knownNames()); !meant.empty()) {
      if (next().text == "^" && tokens_[position_ + 1].kind == Kind::kNumber) {
        meant += "^" + print({.number = tokens_[position_ + 1].number});
      }
      return "; did you mean " + quote(meant) + "?";
    }
    return fmt::format("; give it one under [coefficients], or with --set coefficients.{}=1", token.text);
  }

  std::u32string_view text_;
  Vocabulary vocabulary_;
  std::vector<Token> tokens_;
  std::size_t position_ = 0;
  int depth_ = 0;
};

}  // namespace

Node parseFormula(std::string_view text, const Vocabulary& vocabulary) {
  const std::u32string characters = decodeUtf8(text);
  // A constant's numbers may have thousands of digits.
  if (characters.size() > kLongestFormula && vocabulary.use != Use::kConstant) {
    throw InputError(fmt::format("this has {} characters; the limit is 1,000", characters.size()));
  }
  return Parser(characters, vocabulary).run();
}

void requireCoefficientName(std::string_view name) {
  if (builtInName(name) || isReservedFunction(name)) {
    throw InputError(quote(name) + " already has a meaning in formulas; choose another name");
  }
  if (!isName(decodeUtf8(name))) {
    throw InputError(quote(name) + " is not a name: use letters, digits and '_', starting with a letter");
  }
}

}  // namespace gb
