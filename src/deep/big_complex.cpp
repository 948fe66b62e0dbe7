#include "deep/big_complex.h"

#include <algorithm>
#include <cmath>
#include <utility>

#include "deep/sizes.h"

namespace gb {
namespace {

struct Stopped : std::exception {};
thread_local const std::stop_token* stopOfProducts = nullptr;

}  // namespace

bool doUnlessStopped(const std::stop_token& stop, const std::function<void()>& work) {
  const std::shared_ptr<void> restorer(
      nullptr, [outer = std::exchange(stopOfProducts, &stop)](void* /*nothing*/) { stopOfProducts = outer; });
  try {
    work();
    return true;
  } catch (const Stopped&) {
    return false;
  }
}
namespace {

mpf_class bigOf(const Decimal& value, unsigned bits) {
  // The library takes no plus sign, and its point is the locale's.
  std::string text = value.text();
  const auto mark = static_cast<std::size_t>(std::ranges::find(text, 'e') - text.begin());
  const std::size_t point = std::min(text.find('.'), mark);
  const long place = (mark < text.size() ? std::stol(text.substr(mark + 1)) : 0) -
                     (point < mark ? static_cast<long>(mark - point - 1) : 0);
  text.resize(mark);
  std::erase(text, '.');
  return {text + "e" + std::to_string(place), bits, 10};
}

}  // namespace

BigComplex::BigComplex(const DecimalComplex& value, unsigned bits)
    : re(bigOf(value.re, bits)), im(bigOf(value.im, bits)) {}

ScaledPair BigComplex::scaled() const {
  const auto partOf = [](const mpf_class& part) {
    long exponent = 0;
    const double mantissa = mpf_get_d_2exp(&exponent, part.get_mpf_t());
    return std::pair(mantissa, static_cast<double>(exponent));
  };
  const auto [real, realExponent] = partOf(re);
  const auto [imaginary, imaginaryExponent] = partOf(im);
  using M = HostDeepMaths;
  return M::pairOf(
      M::add(M::normalised({real, 0}, realExponent), M::normalised({0, imaginary}, imaginaryExponent)));
}

Complex BigComplex::rounded() const {
  const ScaledPair pair = scaled();
  const auto exponent = static_cast<int>(pair.exponent);
  return {std::ldexp(pair.re, exponent), std::ldexp(pair.im, exponent)};
}

double BigComplex::log2Size() const { return log2SizeOf(scaled()); }

BigComplex BigComplex::conjugate() const {
  BigComplex result = *this;
  result.im = -im;
  return result;
}

BigComplex BigComplex::reciprocal() const {
  BigComplex result = conjugate();
  const mpf_class norm = (*this * result).re;
  result.re /= norm;
  result.im /= norm;
  return result;
}

void BigComplex::setProduct(const BigComplex& a, const BigComplex& b, mpf_class& spare) {
  if (stopOfProducts != nullptr && stopOfProducts->stop_requested()) throw Stopped();
  re = a.re * b.re;
  spare = a.im * b.im;
  re -= spare;
  im = a.re * b.im;
  if (&a != &b) spare = a.im * b.re;
  im += &a == &b ? im : spare;
}

BigComplex& BigComplex::operator+=(const BigComplex& b) {
  re += b.re;
  im += b.im;
  return *this;
}

BigComplex& BigComplex::operator-=(const BigComplex& b) {
  re -= b.re;
  im -= b.im;
  return *this;
}

BigComplex operator*(const BigComplex& a, const BigComplex& b) {
  BigComplex product = a;
  mpf_class spare = a.re;
  product.setProduct(a, b, spare);
  return product;
}

}  // namespace gb
