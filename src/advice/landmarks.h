// The points that say most about a formula, at whatever scale they lie.
#pragma once

#include "plan/single_orbit.h"

namespace gb {

// The formula's critical points, other than 0 and its fixed points. Each is a number or linear in c.
std::vector<std::string> criticalStarts(const SingleOrbit& orbit);

// Values of c at which the start is a fixed point, nearest to 0 first. They lie in the set.
std::vector<Complex> restingPlaces(const SingleOrbit& orbit);

// To that many significant digits of `unit`.
double roundedTo(double value, double unit, int digits);
Complex roundedTo(Complex value, double unit, int digits);

}  // namespace gb
