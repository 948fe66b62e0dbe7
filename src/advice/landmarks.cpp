#include "advice/landmarks.h"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "scene/numbers.h"

namespace gb {
namespace {

constexpr std::array<Complex, 7> kSeeds{
    {{1, 0.01}, {-1, 0.01}, {0.4, 1}, {3e-4, 1e-4}, {3e2, 1e2}, {3e5, 1e5}, {3e8, 1e8}}};

// By Newton's method on differences in both directions, since the function need not be analytic.
std::optional<Complex> zeroOf(const std::function<Complex(Complex)>& function, Complex seed) {
  Complex x = seed;
  for (int turn = 0; turn < 40; ++turn) {
    const double nudge = 1e-5 * std::abs(x) + 1e-9 * std::abs(seed);
    const Complex value = function(x);
    const Complex across = (function(x + nudge) - value) / nudge;
    const Complex up = (function(x + Complex(0, nudge)) - value) / nudge;
    const Complex step = Complex((std::conj(value) * up).imag(), (std::conj(across) * value).imag()) /
                         (std::conj(across) * up).imag();
    if (!std::isfinite(std::abs(step))) break;
    x -= step;
    if (std::abs(step) < 1e-3 * nudge) return std::abs(x) < 1e-8 * std::abs(seed) ? 0 : x;
  }
  return std::nullopt;
}

bool areAlike(Complex a, Complex b) { return std::abs(a - b) <= 1e-5 * (std::abs(a) + std::abs(b)); }

std::optional<std::string> criticalStartFrom(const SingleOrbit& orbit, Complex seed) {
  constexpr std::array<Complex, 3> kNearbyC{{{0.31, 0.17}, {0.37, 0.13}, {0.13, 0.41}}};
  std::array<Complex, 3> points;
  for (std::size_t index = 0; index < points.size(); ++index) {
    const Complex c = kNearbyC.at(index);
    const auto slope = [&](Complex z) {
      const double nudge = 1e-4 * std::abs(z) + 1e-9;
      return (orbit.pointAfter(z + nudge, c) - orbit.pointAfter(z - nudge, c)) / nudge;
    };
    const std::optional<Complex> point = zeroOf(slope, index == 0 ? seed : points[0]);
    if (!point || point == 0.0 || areAlike(orbit.pointAfter(*point, c), *point)) return std::nullopt;
    points.at(index) = *point;
  }
  const auto printed = [](Complex x, int digits) { return formatComplex(roundedTo(x, std::abs(x), digits)); };
  // One that is flat to a higher order is found less exactly, and is most likely a round number.
  const Complex round = roundedTo(points[0], std::abs(points[0]), 3);
  const bool isRound = std::ranges::all_of(kNearbyC, [&](Complex c) {
    return std::abs(orbit.pointAfter(round, c) / orbit.pointAfter(points[0], c) - 1.0) < 1e-8;
  });
  if (areAlike(points[0], points[1]) && areAlike(points[0], points[2]))
    return printed(points[0], isRound ? 3 : 7);
  const Complex factor = (points[1] - points[0]) / (kNearbyC[1] - kNearbyC[0]);
  if (!areAlike(points[0] + factor * (kNearbyC[2] - kNearbyC[0]), points[2])) return std::nullopt;
  const std::string product = fmt::format("({})*c", printed(factor, 5));
  return areAlike(points[0], factor * kNearbyC[0])
             ? product
             : product + " + (" + printed(points[0] - factor * kNearbyC[0], 5) + ")";
}

}  // namespace

std::vector<std::string> criticalStarts(const SingleOrbit& orbit) {
  std::vector<std::string> starts;
  for (const Complex seed : kSeeds) {
    const std::optional<std::string> start = criticalStartFrom(orbit, seed);
    if (start && std::ranges::count(starts, *start) == 0) starts.push_back(*start);
  }
  return starts;
}

std::vector<Complex> restingPlaces(const SingleOrbit& orbit) {
  std::vector<Complex> places;
  for (const Complex seed : kSeeds) {
    const std::optional<Complex> place =
        zeroOf([&](Complex c) { return orbit.pointAfter(orbit.startAt(c), c) - orbit.startAt(c); }, seed);
    if (place && std::ranges::none_of(places, [&](Complex known) { return areAlike(known, *place); }))
      places.push_back(*place);
  }
  std::ranges::stable_sort(places, {}, [](Complex c) { return std::abs(c); });
  return places;
}

// By way of text, so that the number prints as short as it is meant.
double roundedTo(double value, double unit, int digits) {
  if (unit < 1e-300) return value;
  const int tens = static_cast<int>(std::floor(std::log10(unit))) + 1 - digits;
  return parseReal(fmt::format("{:.0f}e{}", value / std::pow(10, tens), tens));
}

Complex roundedTo(Complex value, double unit, int digits) {
  return {roundedTo(value.real(), unit, digits), roundedTo(value.imag(), unit, digits)};
}

}  // namespace gb
