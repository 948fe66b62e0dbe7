#include "scene/decimal.h"

#include <fmt/format.h>
#include <gmpxx.h>

#include <algorithm>
#include <charconv>
#include <cmath>
#include <numbers>

#include "base/error.h"
#include "base/platform.h"
#include "base/text.h"

namespace gb {
namespace {

constexpr std::size_t kDoubleDigits = 17;
// A sum of two numbers needs as many digits as lie between them.
constexpr std::int64_t kFurthestPlace = 100'000;

// Far from a double's ends, where it loses digits and where parsers differ.
bool isOrdinary(double value) { return std::abs(value) > 1e-290 && std::abs(value) < 1e290; }

mpz_class powerOfTen(std::int64_t exponent) {
  mpz_class power;
  mpz_ui_pow_ui(power.get_mpz_t(), 10, static_cast<unsigned>(exponent));
  return power;
}

std::size_t digitsFrom(std::string_view text, std::size_t start) {
  return std::min(text.find_first_not_of("0123456789", start), text.size()) - start;
}

}  // namespace

// whole * 10^place.
struct Decimal::Digits {
  mpz_class whole;
  std::int64_t place = 0;

  // Of a number without a sign.
  static Digits of(std::string_view text) {
    const std::size_t mark = std::min(text.find_first_of("eE"), text.size());
    std::string figures(text.substr(0, mark));
    std::int64_t place = 0;
    if (mark < text.size()) {
      const std::string_view exponent = text.substr(mark + (text[mark + 1] == '+' ? 2 : 1));
      const std::errc error = std::from_chars(exponent.data(), exponent.data() + exponent.size(), place).ec;
      if (error != std::errc{} || place > kFurthestPlace || place < -kFurthestPlace)
        throw InputError(quote(text) + " has an exponent past the limit of 100,000");
    }
    if (const std::size_t point = figures.find('.'); point != std::string::npos)
      place -= static_cast<std::int64_t>(figures.erase(point, 1).size() - point);
    return {mpz_class(figures, 10), place};
  }

  static Digits of(double value) {
    Digits digits = of(fmt::format("{}", std::abs(value)));
    if (value < 0) digits.whole = -digits.whole;
    digits.trim();
    return digits;
  }

  void trim() {
    place = whole == 0 ? 0
                       : place + static_cast<std::int64_t>(mpz_remove(whole.get_mpz_t(), whole.get_mpz_t(),
                                                                      mpz_class(10).get_mpz_t()));
  }

  // In units of 10^unit, to the nearest.
  [[nodiscard]] mpz_class at(std::int64_t unit) const {
    if (unit <= place) return whole * powerOfTen(place - unit);
    const mpz_class step = powerOfTen(unit - place);
    return (whole + sgn(whole) * (step / 2)) / step;
  }

  [[nodiscard]] std::string figures() const { return mpz_class(abs(whole)).get_str(); }
  bool operator==(const Digits& other) const { return place == other.place && whole == other.whole; }
};

Decimal::Decimal(double value) : rounded_(value + 0.0) {
  if (value != 0 && std::isfinite(value) && !isOrdinary(value))
    long_ = std::make_shared<Digits>(Digits::of(value));
}

Decimal::Decimal(Digits digits, std::size_t mostDigits) {
  if (const std::size_t count = digits.figures().size(); count > mostDigits) {
    const std::int64_t unit = digits.place + static_cast<std::int64_t>(count - mostDigits);
    digits = {digits.at(unit), unit};
  }
  digits.trim();
  if (digits.whole == 0 || digits.place < -2 * kFurthestPlace) return;
  const std::string figures = digits.figures();
  const std::string text = fmt::format("{}e{}", figures, digits.place);
  if (readDouble(text, rounded_).ec != std::errc{})
    rounded_ = digits.place + std::ssize(figures) > 0 ? HUGE_VAL : 0;
  rounded_ = rounded_ * sgn(digits.whole) + 0.0;
  if (figures.size() > kDoubleDigits || !isOrdinary(rounded_) || !(Digits::of(rounded_) == digits))
    long_ = std::make_shared<Digits>(std::move(digits));
}

Decimal::Digits Decimal::digits() const { return long_ ? *long_ : Digits::of(rounded_); }

std::size_t Decimal::lengthAtStartOf(std::string_view text) {
  std::size_t end = digitsFrom(text, 0);
  const bool hasPoint = end < text.size() && text[end] == '.';
  if (hasPoint) end += 1 + digitsFrom(text, end + 1);
  if (end == (hasPoint ? 1 : 0)) return 0;
  if (end + 1 >= text.size() || (text[end] != 'e' && text[end] != 'E')) return end;
  const std::size_t exponent = end + (text[end + 1] == '+' || text[end + 1] == '-' ? 2 : 1);
  return digitsFrom(text, exponent) == 0 ? end : exponent + digitsFrom(text, exponent);
}

Decimal Decimal::parse(std::string_view text) {
  // text() writes up to this many zeros before the first digit that counts.
  constexpr std::size_t kFreeZeros = 5;
  std::string figures(text.substr(0, text.find_first_of("eE")));
  std::erase(figures, '.');
  const std::size_t count =
      figures.size() - std::min({kFreeZeros, figures.find_first_not_of('0'), figures.size()});
  if (count > kMostDigits) throw InputError(fmt::format("a number has {} digits; the limit is 2,000", count));
  return Decimal(Digits::of(text), kMostDigits);
}

Decimal Decimal::exp(double logarithm) {
  if (isOrdinary(std::exp(logarithm))) return std::exp(logarithm);
  const double tens = std::floor(logarithm / std::numbers::ln10);
  Digits digits = Digits::of(std::exp(logarithm - tens * std::numbers::ln10));
  digits.place += std::llround(tens);
  return Decimal(std::move(digits), kDoubleDigits);
}

std::string Decimal::text() const {
  if (!long_) return fmt::format("{}", rounded_);
  std::string figures = long_->figures();
  const std::int64_t before = long_->place + std::ssize(figures);
  if (before > -4 && before <= 16)
    return fixedText(static_cast<int>(-long_->place)).substr(rounded_ < 0 ? 0 : 1);
  if (figures.size() > 1) figures.insert(1, ".");
  return fmt::format("{}{}e{}", long_->whole < 0 ? "-" : "", figures, before - 1);
}

std::string Decimal::fixedText(int decimals) const {
  const Digits own = digits();
  const auto count = static_cast<std::size_t>(std::max(decimals, 0));
  std::string figures = fmt::format("{:0>{}}", Digits{own.at(-std::max(decimals, 0))}.figures(), count + 1);
  if (count > 0) figures.insert(figures.size() - count, ".");
  return (own.whole < 0 ? "-" : "+") + figures;
}

double Decimal::log() const {
  if (!long_ || isOrdinary(rounded_)) return std::log(std::abs(rounded_));
  const std::string figures = long_->figures();
  const std::string first = figures.substr(0, kDoubleDigits);
  return std::log(static_cast<double>(std::stoll(first))) +
         std::numbers::ln10 * static_cast<double>(long_->place + std::ssize(figures) - std::ssize(first));
}

Decimal Decimal::times(double factor) const {
  if (isOrdinary(rounded_) && isOrdinary(rounded_ * factor)) return rounded_ * factor;
  return Decimal((*this * factor).digits(), kDoubleDigits);
}

Decimal Decimal::over(const Decimal& divisor) const {
  if (isOrdinary(rounded_) && isOrdinary(divisor.rounded_) && isOrdinary(rounded_ / divisor.rounded_))
    return rounded_ / divisor.rounded_;
  const Digits own = digits();
  const Digits other = divisor.digits();
  const auto more =
      static_cast<std::int64_t>(mpz_sizeinbase(other.whole.get_mpz_t(), 10) + 2 * kDoubleDigits);
  return Decimal({own.whole * powerOfTen(more) / other.whole, own.place - more - other.place}, kDoubleDigits);
}

Decimal Decimal::operator-() const {
  Decimal negated(long_ ? 0 : -rounded_);
  if (!long_) return negated;
  negated.rounded_ = -rounded_ + 0.0;
  negated.long_ = std::make_shared<Digits>(Digits{-long_->whole, long_->place});
  return negated;
}

Decimal operator+(const Decimal& a, const Decimal& b) {
  if (a == 0 || b == 0) return a == 0 ? b : a;
  const Decimal::Digits left = a.digits();
  const Decimal::Digits right = b.digits();
  const std::int64_t place = std::min(left.place, right.place);
  return Decimal({left.at(place) + right.at(place), place}, kMostDigits);
}

Decimal operator*(const Decimal& a, const Decimal& b) {
  const Decimal::Digits left = a.digits();
  const Decimal::Digits right = b.digits();
  return Decimal({left.whole * right.whole, left.place + right.place}, kMostDigits);
}

bool operator==(const Decimal& a, const Decimal& b) {
  return a.rounded_ == b.rounded_ && (a.long_ == b.long_ || (a.long_ && b.long_ && *a.long_ == *b.long_));
}

std::strong_ordering operator<=>(const Decimal& a, const Decimal& b) {
  if (a.rounded_ != b.rounded_)
    return a.rounded_ < b.rounded_ ? std::strong_ordering::less : std::strong_ordering::greater;
  return a == b ? std::strong_ordering::equal : sgn((a - b).digits().whole) <=> 0;
}

std::string DecimalComplex::text() const {
  return im == 0 ? re.text() : re.text() + (im < 0 ? "" : "+") + im.text() + "i";
}

Complex DecimalComplex::inUnitsOf(const Decimal& unit) const {
  return {ratioOf(re, unit), ratioOf(im, unit)};
}

double ratioOf(const Decimal& dividend, const Decimal& divisor) {
  return std::clamp(dividend.over(divisor).rounded(), -1e30, 1e30);
}

}  // namespace gb
