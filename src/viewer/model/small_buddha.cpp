#include "viewer/model/small_buddha.h"

#include <algorithm>
#include <cmath>
#include <numbers>

#include "base/error.h"
#include "formula/polynomial.h"

namespace gb {
namespace {

// The centre of a small copy, whose point C lies at nucleus + size * C.
struct Copy {
  Complex nucleus;
  Complex size;
  int period;
};

class Multibrot {
 public:
  explicit Multibrot(int degree) : degree_(degree) {}

  // The periods of the copies around c: the steps at which its orbit comes nearer to 0 than ever before.
  [[nodiscard]] std::vector<int> periodsAround(Complex c, int longest) const {
    std::vector<int> periods;
    Complex z = c;
    double least = std::norm(z);
    for (int step = 2; step <= longest && std::norm(z) <= kRadiusSquared; ++step) {
      z = lowerPower(z) * z + c;
      if (std::norm(z) < least) periods.push_back(step);
      least = std::min(least, std::norm(z));
    }
    return periods;
  }

  // By Newton's method on z_period(c) = 0. Nothing if that fails, or finds a bulb and not a copy.
  [[nodiscard]] std::optional<Copy> copyNear(Complex c, int period) const {
    constexpr int kMostTurns = 40;
    constexpr double kSettled = 1e-15;
    for (int turn = 0; turn < kMostTurns && std::norm(c) <= kRadiusSquared; ++turn) {
      Complex z = 0;
      Complex slope = 0;
      for (int step = 0; step < period; ++step) {
        slope = static_cast<double>(degree_) * lowerPower(z) * slope + 1.0;
        z = lowerPower(z) * z + c;
      }
      c -= z / slope;
      if (!(std::abs(z / slope) < kSettled)) continue;
      const Copy copy{c, sizeOf(c, period), period};
      return standsFree(copy) ? std::optional(copy) : std::nullopt;
    }
    return std::nullopt;
  }

 private:
  static constexpr double kRadiusSquared = 4;

  // z^(degree - 1).
  [[nodiscard]] Complex lowerPower(Complex z) const {
    Complex power = z;
    for (int exponent = 2; exponent < degree_; ++exponent) power *= z;
    return power;
  }

  // From the map of one lap, which is like z^d + c again. Huge or undefined if the true period is shorter.
  [[nodiscard]] Complex sizeOf(Complex nucleus, int period) const {
    Complex z = 0;
    Complex growth = 1;
    Complex sum = 1;
    for (int step = 1; step < period; ++step) {
      z = lowerPower(z) * z + nucleus;
      growth *= static_cast<double>(degree_) * lowerPower(z);
      sum += 1.0 / growth;
    }
    return 1.0 / (sum * std::pow(growth, degree_ / (degree_ - 1.0)));
  }

  // Orbits from just beyond a copy's cusps escape. A bulb has its parent there.
  [[nodiscard]] bool standsFree(const Copy& copy) const {
    constexpr int kLaps = 40;
    constexpr double kLargest = 0.1;
    const double beyond = 0.45 + (1 - 1.0 / degree_) * std::pow(degree_, -1 / (degree_ - 1.0));
    for (int cusp = 0; cusp < degree_ - 1; ++cusp) {
      const Complex c =
          copy.nucleus + copy.size * std::polar(beyond, 2 * std::numbers::pi * cusp / (degree_ - 1));
      Complex z = 0;
      for (int step = 0; step < kLaps * copy.period && std::norm(z) <= kRadiusSquared; ++step)
        z = lowerPower(z) * z + c;
      if (std::norm(z) <= kRadiusSquared) return false;
    }
    return std::abs(copy.size) < kLargest;
  }

  int degree_;
};

int multibrotDegreeOf(const Scene& scene) {
  const BoundOrbit orbit = bindOrbit(scene.orbit, leadingCoefficients(scene));
  const std::optional<Polynomial> step = asPolynomial(orbit.step);
  const std::optional<Polynomial> start = asPolynomial(orbit.start);
  const auto termsOf = [](const Polynomial& polynomial) {
    return std::ranges::count_if(polynomial.powers, [](Complex term) { return term != 0.0; });
  };
  if (!step || !start || step->degree() < 2 || step->conjugated || termsOf(*step) != 1 ||
      step->powers.at(step->degree()) != 1.0 || step->timesC != 1.0 || termsOf(*start) != 0 ||
      (start->timesC != 0.0 && start->timesC != 1.0))
    throw InputError(
        "Small Buddhas can be found only for z^d + c, with a whole d from 2 to 8 and the start 0 or c.");
  return static_cast<int>(step->degree());
}

// A Buddha needs this many laps within the limit to take shape.
int longestPeriodOf(const Scene& scene) {
  constexpr std::int64_t kLeastLaps = 12;
  constexpr std::int64_t kLongest = 256;
  const std::int64_t limit = scene.mode == Mode::kEscapeTime ? iterationLimit(scene) : longestLimit(scene);
  return static_cast<int>(std::min(limit / kLeastLaps, kLongest));
}

// As the whole set is shown. The orbits near a copy come back to it, so z and c are both there.
View viewOf(const Copy& copy, int degree, const Scene& scene) {
  const std::array<Complex, 4> axes = tiltedAxes(scene.mode == Mode::kEscapeTime ? Tilt{} : scene.view.tilt);
  const Complex middle = copy.nucleus + copy.size * (degree == 2 ? -0.5 : 0);
  View view = scene.view;
  view.center = (axes[0] + axes[2]) * middle.real() + (axes[1] + axes[3]) * middle.imag();
  view.span = 3.4 * std::abs(copy.size);
  view.rotation = std::remainder((view.flip ? -90 : 90) + std::arg(copy.size) * 180 / std::numbers::pi, 360);
  return view;
}

}  // namespace

View nearestSmallBuddha(const Scene& scene) {
  constexpr int kPointsOnARing = 48;
  // A longer period counts as further away, so the search goes on for a few rings after the first find.
  constexpr int kRingsAfterAFind = 5;
  constexpr double kWidestRing = 8;
  const int degree = multibrotDegreeOf(scene);
  const Multibrot set(degree);
  const Complex center = scene.view.center.rounded();
  const double span = std::max(scene.view.span.rounded(), kClosestTrueSpan);
  std::optional<View> best;
  double bestCost = INFINITY;
  const auto consider = [&](const Copy& copy) {
    const View view = viewOf(copy, degree, scene);
    const double own = view.span.rounded();
    const double distance = std::abs(view.center.rounded() - center);
    // The one that the view is on is no way forward. Others may be larger.
    if (own < kClosestTrueSpan || (own > span / 2 && distance < own)) return;
    const double cost = (distance + span / 8) * copy.period * copy.period;
    if (cost < bestCost) best = view;
    bestCost = std::min(cost, bestCost);
  };
  int ringsLeft = kRingsAfterAFind;
  for (int ring = 0;
       ringsLeft > 0 && std::ldexp(std::min(span, 4.0) / 16, ring) < kWidestRing + std::abs(center); ++ring) {
    for (int point = 0; point < kPointsOnARing; ++point) {
      // A spiral, whose radius doubles with each ring, and whose points turn by the golden angle.
      const double radius =
          std::min(span, 4.0) / 16 * std::exp2(ring + static_cast<double>(point) / kPointsOnARing);
      const Complex c = center + std::polar(radius, 2 * std::numbers::pi * std::numbers::phi *
                                                        (ring * kPointsOnARing + point));
      for (const int period : set.periodsAround(c, longestPeriodOf(scene))) {
        if (const std::optional<Copy> copy = set.copyNear(c, period)) consider(*copy);
      }
    }
    if (best) --ringsLeft;
  }
  if (!best)
    throw InputError(
        "No small Buddha takes shape within this iteration limit. Raise it, or go nearer to the set.");
  return *best;
}

}  // namespace gb
