#include "formula/parser.h"

#include <fmt/format.h>

#include <algorithm>
#include <numbers>
#include <optional>
#include <utility>

#include "base/encoding.h"
#include "base/error.h"
#include "base/text.h"
#include "formula/tokens.h"

namespace gb {
namespace {

constexpr std::size_t kLongestFormula = 1000;
constexpr int kDeepestNesting = 64;

using Kind = Token::Kind;
using Use = Vocabulary::Use;

std::optional<Node> builtInName(std::string_view name) {
  if (name == "z" || name == "Z") return Node{.op = Op::kZ};
  if (name == "w" || name == "W") return Node{.op = Op::kW};
  if (name == "c" || name == "C") return Node{.op = Op::kC};
  if (name == "i") return Node{.number = {0, 1}};
  if (name == "pi" || name == "π") return Node{.number = std::numbers::pi};
  return std::nullopt;
}

std::optional<Op> functionNamed(std::string_view name) {
  const auto* found = std::ranges::find(kFunctions, name, &Function::name);
  return found == kFunctions.end() ? std::nullopt : std::optional(found->op);
}

template <class... Operands>
Node combine(Op op, Operands... operands) {
  Node node{.op = op};
  (node.operands.push_back(std::move(operands)), ...);
  return node;
}

class Parser {
 public:
  Parser(std::u32string_view text, const Vocabulary& vocabulary)
      : text_(text), vocabulary_(vocabulary), tokens_(tokenize(text)) {}

  Node run() {
    const bool assignsZ = tokens_.size() > 2 && lowerCase(tokens_[0].text) == "z" && tokens_[1].text == "=";
    if (assignsZ && vocabulary_.use != Use::kConstant) position_ = 2;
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
    if (next().text == "=") fail(next(), "only a leading 'z =' may have an '='");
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
    if (token.kind == Kind::kNumber) return {.number = token.number};
    if (next().text != "(") return named(token);
    const std::optional<Op> function = functionNamed(token.text);
    if (!function) refuseFunction(token);
    return combine(*function, bracketed());
  }

  Node bracketed() {
    const Token& opening = tokens_[position_++];
    Node inside = sum();
    if (next().kind == Kind::kEnd) fail(opening, "this '(' is never closed");
    if (!accept(")")) refuseAfterValue();
    return inside;
  }

  [[nodiscard]] bool isKnown(std::string_view name) const {
    return builtInName(name) ||
           (vocabulary_.coefficients != nullptr && vocabulary_.coefficients->contains(name));
  }

  [[noreturn]] void refuseFunction(const Token& token) const {
    std::vector<std::string> names;
    names.reserve(kFunctions.size());
    for (const Function& function : kFunctions) names.emplace_back(function.name);
    std::string hint = token.text == "ln" ? "; did you mean 'log'?" : suggestion(token.text, names);
    if (isKnown(token.text) || token.text.size() == 1)
      hint = "; to multiply, write " + quote(token.text + "*(");
    fail(token, "there is no function " + quote(token.text) + hint);
  }

  [[nodiscard]] Node named(const Token& token) const {
    if (functionNamed(token.text)) fail(token, fmt::format("{0} needs brackets, as in {0}(z)", token.text));
    std::optional<Node> builtIn = builtInName(token.text);
    if (vocabulary_.use == Use::kConstant && (!builtIn || builtIn->op != Op::kNumber)) {
      fail(token, "expected a number, such as 0.5 or 0.2+0.3i");
    }
    if (builtIn) {
      const bool isOrbitPoint = builtIn->op == Op::kZ || builtIn->op == Op::kW;
      if (isOrbitPoint && vocabulary_.use == Use::kStart) fail(token, "the start cannot depend on z or w");
      return std::move(*builtIn);
    }
    if (vocabulary_.coefficients != nullptr && !isKnown(token.text)) {
      fail(token, "the coefficient " + quote(token.text) + " has no value" + hintFor(token));
    }
    return {.op = Op::kCoefficient, .name = token.text};
  }

  // Reads "pw" as p*w and "z2" as z^2. Gives nothing unless it looks like such a slip.
  [[nodiscard]] std::string withOperators(std::string_view name) const {
    std::string meant;
    int unknownLetters = 0;
    for (std::string_view rest = name; !rest.empty();) {
      if (rest.find_first_not_of("0123456789") == std::string_view::npos) {
        return unknownLetters == 0 ? meant + "^" + std::string(rest) : "";
      }
      std::size_t length = rest.size();
      while (length > 1 && !isKnown(rest.substr(0, length))) --length;
      if (!isKnown(rest.substr(0, length))) ++unknownLetters;
      meant += (meant.empty() ? "" : "*") + std::string(rest.substr(0, length));
      rest.remove_prefix(length);
    }
    return unknownLetters <= 1 && meant != name ? meant : "";
  }

  [[nodiscard]] std::string hintFor(const Token& token) const {
    if (std::string meant = withOperators(token.text); !meant.empty()) {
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
  if (characters.size() > kLongestFormula) {
    throw InputError(fmt::format("this has {} characters; the limit is 1,000", characters.size()));
  }
  return Parser(characters, vocabulary).run();
}

void requireCoefficientName(std::string_view name) {
  if (builtInName(name) || functionNamed(name)) {
    throw InputError(quote(name) + " already has a meaning in formulas; choose another name");
  }
  if (!isName(decodeUtf8(name))) {
    throw InputError(quote(name) + " is not a name: use letters, digits and '_', starting with a letter");
  }
}

}  // namespace gb
