// Numbers that keep every digit, for the places of a deep zoom.
#pragma once

#include <compare>
#include <cstdint>
#include <memory>
#include <string>
#include <string_view>

#include "formula/tree.h"

namespace gb {

inline constexpr std::size_t kMostDigits = 2000;

// Sums and products are exact, up to kMostDigits digits.
class Decimal {
 public:
  // The shortest decimal that reads back as that value, so 0.1 is a tenth. It must be finite.
  Decimal(double value = 0);

  // Of the start of `text`: how much is a number without a sign, such as "1.5e-600".
  static std::size_t lengthAtStartOf(std::string_view text);
  // For all of such a number. Throws InputError past the limits.
  static Decimal parse(std::string_view text);
  // e to that power, to a double's digits.
  static Decimal exp(double logarithm);

  // The nearest double, which may be 0 or infinite.
  [[nodiscard]] double rounded() const { return rounded_; }
  // Whether rounded() prints as this.
  [[nodiscard]] bool isShort() const { return !long_; }
  [[nodiscard]] std::string text() const;
  // With that many digits after the point, and a sign.
  [[nodiscard]] std::string fixedText(int decimals) const;
  // The natural logarithm of its size.
  [[nodiscard]] double log() const;

  // These two round to a double's digits, but not to its range. The divisor must not be 0.
  [[nodiscard]] Decimal times(double factor) const;
  [[nodiscard]] Decimal over(const Decimal& divisor) const;

  Decimal operator-() const;
  friend Decimal operator+(const Decimal& a, const Decimal& b);
  friend Decimal operator-(const Decimal& a, const Decimal& b) { return a + -b; }
  friend Decimal operator*(const Decimal& a, const Decimal& b);
  friend bool operator==(const Decimal& a, const Decimal& b);
  friend std::strong_ordering operator<=>(const Decimal& a, const Decimal& b);

 private:
  struct Digits;

  explicit Decimal(Digits digits, std::size_t mostDigits);
  [[nodiscard]] Digits digits() const;

  double rounded_ = 0;
  std::shared_ptr<const Digits> long_;
};

struct DecimalComplex {
  DecimalComplex(Decimal real, Decimal imaginary) : re(std::move(real)), im(std::move(imaginary)) {}
  DecimalComplex(Complex value) : re(value.real()), im(value.imag()) {}
  DecimalComplex(double value = 0) : re(value) {}

  [[nodiscard]] Complex rounded() const { return {re.rounded(), im.rounded()}; }
  [[nodiscard]] bool isShort() const { return re.isShort() && im.isShort(); }
  // "a+bi", or "a" if it is real.
  [[nodiscard]] std::string text() const;
  // In double precision, and at most 1e30 in each part.
  [[nodiscard]] Complex inUnitsOf(const Decimal& unit) const;

  DecimalComplex operator+(const DecimalComplex& b) const { return {re + b.re, im + b.im}; }
  DecimalComplex operator-(const DecimalComplex& b) const { return {re - b.re, im - b.im}; }
  DecimalComplex operator*(const DecimalComplex& b) const {
    return {re * b.re - im * b.im, re * b.im + im * b.re};
  }
  DecimalComplex operator*(const Decimal& factor) const { return {re * factor, im * factor}; }
  bool operator==(const DecimalComplex&) const = default;

  Decimal re;
  Decimal im;
};

// In double precision, and at most 1e30 in size.
double ratioOf(const Decimal& dividend, const Decimal& divisor);

}  // namespace gb
