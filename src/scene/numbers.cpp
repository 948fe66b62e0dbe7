#include "scene/numbers.h"

#include <fmt/format.h>

#include <array>
#include <charconv>
#include <cmath>
#include <optional>

#include "base/error.h"
#include "base/pasted_text.h"
#include "base/platform.h"
#include "base/text.h"
#include "formula/evaluate.h"
#include "formula/parser.h"

namespace gb {
namespace {

struct Unit {
  std::string_view suffix;
  double size;
};

// Powers of ten. A small m could mean milli, so it is not here.
constexpr std::array<Unit, 5> kMultiples{{{"k", 3}, {"K", 3}, {"M", 6}, {"G", 9}, {"T", 12}}};
constexpr std::array<Unit, 5> kTimeUnits{{{"ms", 1e-3}, {"s", 1}, {"min", 60}, {"m", 60}, {"h", 3600}}};

bool isDigit(char letter) { return letter >= '0' && letter <= '9'; }

std::string asFormula(std::string_view text) {
  std::string plain;
  for (std::size_t i = 0; i < text.size(); ++i) {
    const bool betweenDigits = i > 0 && i + 1 < text.size() && isDigit(text[i - 1]) && isDigit(text[i + 1]);
    if (text[i] == ',' && betweenDigits) {
      throw InputError(quote(text) + " has a comma; write decimals as 0.5, and thousands as 1000 or 1_000");
    }
    if (text[i] != '_' || !betweenDigits) plain += text[i];
    // As in "0.3 + i0.5".
    if (text[i] == 'i' && i + 1 < text.size() && isDigit(text[i + 1]) && i > 0 && !isDigit(text[i - 1]))
      plain += '*';
  }
  return plain;
}

template <class Number>
std::optional<Number> readAll(std::string_view text) {
  Number value{};
  std::from_chars_result read{};
  if constexpr (std::is_integral_v<Number>) {
    read = std::from_chars(text.data(), text.data() + text.size(), value);
  } else {
    read = readDouble(text, value);
  }
  return read.ec == std::errc{} && read.ptr == text.data() + text.size() ? std::optional(value)
                                                                         : std::nullopt;
}

std::string scaledForPeople(double value, std::string_view unit) {
  constexpr std::array<std::string_view, 7> kPrefixes{"", "k", "M", "G", "T", "P", "E"};
  std::size_t prefix = 0;
  for (; value >= 999.5 && prefix + 1 < kPrefixes.size(); ++prefix) value /= 1000;
  return std::string(trim(fmt::format("{:.3g} {}{}", value, kPrefixes.at(prefix), unit)));
}

Decimal digitsOf(const Node& node) {
  return Decimal::parse(std::string_view(node.digits).substr(0, node.digits.find('i')));
}

// Gives each number its nearest double, and returns whether any has more digits than that.
bool roundNumbers(Node& node) {
  bool hasLong = false;
  for (Node& operand : node.operands) hasLong = roundNumbers(operand) || hasLong;
  if (node.digits.empty()) return hasLong;
  const Decimal number = digitsOf(node);
  node.number = node.digits.ends_with('i') ? Complex(0, number.rounded()) : number.rounded();
  return !number.isShort();
}

Node constantTree(const std::string& formula, std::string_view typed) {
  try {
    return parseFormula(formula, {.use = Vocabulary::Use::kConstant});
  } catch (const InputError&) {
    throw InputError(quote(typed) + " is not a number");
  }
}

Complex finite(Complex value, std::string_view typed) {
  if (!std::isfinite(std::abs(value))) throw InputError(quote(typed) + " is not a finite number");
  return {value.real() + 0.0, value.imag() + 0.0};
}

Complex parseConstant(std::string_view text) {
  Node tree = constantTree(asFormula(text), text);
  roundNumbers(tree);
  return finite(evaluate(tree, 0, 0, Branch::kPrincipal), text);
}

std::optional<DecimalComplex> exactValueOf(const Node& node) {
  if (node.digits.ends_with('i')) return DecimalComplex(0, digitsOf(node));
  if (node.op == Op::kNumber)
    return node.digits.empty() ? DecimalComplex(node.number) : DecimalComplex(digitsOf(node), 0);
  if (node.operands.empty()) return std::nullopt;
  const std::optional<DecimalComplex> first = exactValueOf(node.operands.front());
  if (first && node.op == Op::kNegate) return DecimalComplex() - *first;
  const std::optional<DecimalComplex> second =
      first && node.operands.size() == 2 ? exactValueOf(node.operands.back()) : std::nullopt;
  if (!first || !second) return std::nullopt;
  if (node.op == Op::kAdd) return *first + *second;
  if (node.op == Op::kSubtract) return *first - *second;
  return node.op == Op::kMultiply ? std::optional(*first * *second) : std::nullopt;
}

// Nothing if doubles will do, or if it is more than sums and products.
std::optional<DecimalComplex> parseLongConstant(std::string_view text) {
  Node tree = constantTree(asFormula(withPlainSigns(text)), text);
  if (!roundNumbers(tree)) return std::nullopt;
  std::optional<DecimalComplex> value = exactValueOf(tree);
  if (value) finite(value->rounded(), text);
  // What is read must be fit to print and to read again.
  if (value) parsePair(fmt::format("({}, {})", value->re.text(), value->im.text()));
  return value;
}

// A power is worked out in double precision, in which 4*10^-400 is 0.
void refuseLostPowerOfTen(const Node& node, std::string_view typed) {
  const bool hasFactor = node.op == Op::kMultiply && !node.operands[0].digits.empty();
  const Node& power = hasFactor ? node.operands[1] : node;
  if (power.op != Op::kPower || power.operands[0].number != 10.0) return;
  const double tens = evaluate(power.operands[1], 0, 0, Branch::kPrincipal).real();
  if (tens < -307 && tens == std::floor(tens))
    throw InputError(fmt::format("{} is too small to work out; write it as {}e{}", quote(typed),
                                 hasFactor ? node.operands[0].digits : "1", tens));
}

}  // namespace

DecimalComplex parseDecimalComplex(std::string_view text) {
  std::optional<DecimalComplex> value = parsePair(text);
  if (!value) value = parseLongConstant(text);
  return value ? *value : parseConstant(text);
}

Decimal parseDecimal(std::string_view text) {
  const std::optional<DecimalComplex> value = parseLongConstant(text);
  if (value && value->im == 0) return value->re;
  const double real = parseReal(text);
  if (real == 0 && text.find('^') != std::string_view::npos)
    refuseLostPowerOfTen(constantTree(asFormula(text), text), text);
  return real;
}

double parseReal(std::string_view text) {
  const std::string plain = asFormula(trim(text));
  for (const auto& [suffix, tens] : kMultiples) {
    if (!plain.ends_with(suffix)) continue;
    // Written as an exponent, "4.1M" is rounded once and comes out whole.
    const std::string_view digits = trim(std::string_view(plain).substr(0, plain.size() - 1));
    if (const auto value = readAll<double>(fmt::format("{}e{}", digits, tens))) return *value;
  }
  const Complex value = parseConstant(text);
  if (value.imag() != 0) throw InputError(quote(text) + " is not a real number");
  return value.real();
}

std::int64_t parseWhole(std::string_view text) {
  if (const auto exact = readAll<std::int64_t>(asFormula(trim(text)))) return *exact;
  const double value = parseReal(text);
  if (value != std::floor(value)) throw InputError(quote(text) + " is not a whole number");
  if (std::abs(value) >= 0x1p63) throw InputError(quote(text) + " is too large");
  return static_cast<std::int64_t>(value);
}

double parseSeconds(std::string_view text) {
  std::string number = lowerCase(trim(text));
  double unit = 1;
  for (const auto& [suffix, size] : kTimeUnits) {
    if (!number.ends_with(suffix)) continue;
    number.resize(number.size() - suffix.size());
    unit = size;
    break;
  }
  const double seconds = unit * readAll<double>(trim(number)).value_or(0);
  if (seconds <= 0 || !std::isfinite(seconds)) {
    throw InputError(quote(text) + " is not a time; write one above zero, such as 90s, 2.5m or 1h");
  }
  return seconds;
}

std::string formatReal(double value) { return fmt::format("{}", value + 0.0); }

std::string formatComplex(Complex value) {
  return value.imag() == 0 ? formatReal(value.real())
                           : fmt::format("{}{:+}i", formatReal(value.real()), value.imag());
}

std::string describeCount(double count) { return scaledForPeople(count, ""); }
std::string describeBytes(double bytes) { return scaledForPeople(bytes, "B"); }

std::string describeDigits(const Decimal& value, int decimals) {
  constexpr int kMostInFull = 16;
  constexpr std::size_t kLastShown = 6;
  std::string text = value.fixedText(decimals);
  if (decimals <= kMostInFull) return text;
  return text.substr(0, text.find('.') + 3) + ".." + text.substr(text.size() - kLastShown);
}

std::string describeSeconds(double seconds) {
  if (seconds < 59.95) return fmt::format("{:.1f} s", seconds);
  const double whole = std::round(seconds);
  if (whole < 3600) return fmt::format("{:.0f} min {:.0f} s", std::floor(whole / 60), std::fmod(whole, 60));
  return fmt::format("{:.0f} h {:.0f} min", std::floor(whole / 3600),
                     std::floor(std::fmod(whole, 3600) / 60));
}

std::string describeRoughly(double seconds) {
  constexpr std::array<std::pair<double, const char*>, 3> kUnits{{{86400, "days"}, {3600, "h"}, {60, "min"}}};
  for (const auto& [length, name] : kUnits) {
    const double count = seconds / length;
    if (count >= 1.5)
      return fmt::format("{:g} {}", count < 5 ? std::round(2 * count) / 2 : std::round(count), name);
  }
  return fmt::format("{:.0f} s",
                     seconds < 20 ? std::max(1.0, std::round(seconds)) : 5 * std::round(seconds / 5));
}

}  // namespace gb
