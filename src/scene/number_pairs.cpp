// A point of the plane as two numbers.

#include <fmt/format.h>

#include <algorithm>

#include "base/error.h"
#include "base/pasted_text.h"
#include "base/text.h"
#include "scene/numbers.h"

namespace gb {
namespace {

constexpr std::string_view kDigits = "0123456789";

struct PlainNumber {
  Decimal value;
  bool isSigned;
  // Without the sign.
  std::string_view digits;

  [[nodiscard]] bool isWhole() const { return digits.find_first_not_of(kDigits) == std::string_view::npos; }
  [[nodiscard]] bool hasPoint() const { return digits.find('.') != std::string_view::npos; }
};

std::string_view takeAny(std::string_view& text, std::string_view letters) {
  const std::string_view taken = text.substr(0, text.find_first_not_of(letters));
  text.remove_prefix(taken.size());
  return taken;
}

bool takeLabel(std::string_view& text, std::initializer_list<std::string_view> labels) {
  const std::size_t end = text.find_first_of(":=");
  if (end == std::string_view::npos || std::ranges::count(labels, trim(text.substr(0, end))) == 0)
    return false;
  text = trim(text.substr(end + 1));
  return true;
}

std::optional<PlainNumber> takeNumber(std::string_view& text) {
  const std::string_view sign = takeAny(text, "+-");
  const std::string_view digits = text.substr(0, Decimal::lengthAtStartOf(text));
  if (sign.size() > 1 || digits.empty()) return std::nullopt;
  text.remove_prefix(digits.size());
  const Decimal size = Decimal::parse(digits);
  return PlainNumber{sign == "-" ? -size : size, !sign.empty(), digits};
}

// As in 1,250.5 and 1 000.
bool groupsThousands(std::string_view before, std::string_view after) {
  return takeAny(after, kDigits).size() == 3 && before.size() <= 3 && !before.starts_with('0') &&
         before.find_first_not_of(kDigits) == std::string_view::npos;
}

void refuseIfOneNumber(std::string_view text, const PlainNumber& first, char between,
                       const PlainNumber& second) {
  const std::size_t point = first.digits.find('.');
  const bool isDecimal =
      between == ',' && second.digits.find('.') == std::string_view::npos &&
      (first.isWhole() || groupsThousands(first.digits.substr(0, point), first.digits.substr(point + 1)));
  if (!isDecimal && !groupsThousands(first.digits, second.digits)) return;
  std::string one = fmt::format("{}{}", first.value < 0 || text.starts_with('-') ? "-" : "", first.digits);
  std::erase(one, '.');
  throw InputError(fmt::format(
      "{} has a {} that can be read in two ways; write {}{}{} for one number, or {}{:+}i for a pair",
      quote(text), between == ',' ? "comma" : "space", one, isDecimal ? "." : "", second.digits,
      formatReal(first.value.rounded()), second.value.rounded()));
}

// Of text that is only one number, a slash and another.
std::optional<std::pair<PlainNumber, PlainNumber>> quotientIn(std::string_view plain) {
  std::string_view rest = trim(plain);
  const std::optional<PlainNumber> first = takeNumber(rest);
  const bool divides = trim(takeAny(rest, " /")) == "/";
  const std::optional<PlainNumber> second = takeNumber(rest);
  return first && divides && second && rest.empty() ? std::optional(std::pair(*first, *second))
                                                    : std::nullopt;
}

}  // namespace

std::optional<DecimalComplex> parsePair(std::string_view text) {
  const std::string plain = lowerCase(trim(withPlainSigns(text)));
  if (const auto quotient = quotientIn(plain); quotient && quotient->second.value == 0)
    throw InputError(fmt::format("{} is read as a quotient, which divides by 0; for the pair, write {}+0i",
                                 quote(text), quotient->first.value.text()));
  std::string_view rest = plain;
  const bool isBracketed = (rest.starts_with('(') && rest.ends_with(')')) ||
                           (rest.starts_with('[') && rest.ends_with(']')) ||
                           (rest.starts_with('{') && rest.ends_with('}'));
  if (isBracketed) rest = trim(rest.substr(1, rest.size() - 2));
  const bool isLabelled = takeLabel(rest, {"re", "real", "x"});
  const std::optional<PlainNumber> first = takeNumber(rest);
  const std::string_view between = takeAny(rest, " \t\r\n,;");
  if (isLabelled && !takeLabel(rest, {"im", "imag", "imaginary", "y"})) return std::nullopt;
  const std::optional<PlainNumber> second = takeNumber(rest);
  if (!first || !second || between.empty() || trim(between).size() > 1 ||
      (!rest.empty() && rest != "i" && rest != "j"))
    return std::nullopt;
  if ((between == "," || between == " ") && !isBracketed && !isLabelled && !second->isSigned)
    refuseIfOneNumber(plain, *first, between.front(), *second);
  return DecimalComplex(first->value, second->value);
}

std::optional<std::string> doubtAboutQuotient(std::string_view text) {
  const std::string plain = withPlainSigns(text);
  const auto quotient = quotientIn(plain);
  if (!quotient || !quotient->first.hasPoint() || !quotient->second.hasPoint()) return std::nullopt;
  const auto& [first, second] = *quotient;
  return fmt::format("{} is read as a quotient, {:g}; for the pair, write {}", quote(text),
                     first.value.rounded() / second.value.rounded(),
                     DecimalComplex(first.value, second.value).text());
}

}  // namespace gb
