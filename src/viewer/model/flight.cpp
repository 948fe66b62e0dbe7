#include "viewer/model/flight.h"

#include <algorithm>
#include <cmath>

namespace gb {
namespace {

// A deep zoom's span may be too small for a double.
double spanOf(const View& view) { return std::max(view.span.rounded(), 1e-15); }

}  // namespace

Flight::Flight(View from, View to)
    : from_(std::move(from)),
      to_(std::move(to)),
      widestSpan_(std::max(
          {spanOf(from_), spanOf(to_), 1.5 * std::abs(to_.center.rounded() - from_.center.rounded())})) {}

double Flight::seconds() const {
  constexpr double kDecadesPerSecond = 3;
  return std::min(
      5.0, 0.6 + std::log10(widestSpan_ / spanOf(from_) * widestSpan_ / spanOf(to_)) / kDecadesPerSecond);
}

View Flight::at(double time) const {
  if (time >= seconds()) return to_;
  const double share = time / seconds();
  const double eased = share * share * (3 - 2 * share);
  const double out = std::log(widestSpan_ / spanOf(from_));
  const double past = eased * (out + std::log(widestSpan_ / spanOf(to_))) - out;
  const double span = widestSpan_ * std::exp(-std::abs(past));
  // The centre moves with the span, so the start is in sight on the way out, and the goal on the way in.
  const double whole = 2 * widestSpan_ - spanOf(from_) - spanOf(to_);
  const double left =
      whole > 0 ? (past < 0 ? whole - (span - spanOf(from_)) : span - spanOf(to_)) / whole : 1 - eased;
  View view = to_;
  view.center = to_.center.rounded() + left * (from_.center.rounded() - to_.center.rounded());
  view.span = span;
  view.rotation = from_.rotation + eased * std::remainder(to_.rotation - from_.rotation, 360);
  return view;
}

}  // namespace gb
