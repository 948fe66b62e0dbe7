// What an orbit does if no radius of the scene's ends it.
#pragma once

#include "plan/single_orbit.h"

namespace gb {

struct Course {
  enum class End : std::uint8_t { kEscapes, kSettles, kWanders };
  static constexpr int kLongest = 80;
  // No set that doubles can draw comes near it.
  static constexpr double kFarOut = 1e30;

  Course() = default;
  Course(const SingleOrbit& orbit, Complex point, double radius = kFarOut);

  // The escape time, or kLongest for an orbit that stays.
  [[nodiscard]] int length(bool converges) const {
    return end == End::kSettles && !converges ? kLongest : steps;
  }

  Complex c;
  Complex last;
  End end = End::kWanders;
  int steps = 0;
  // How far from 0 it gets, but for its last run outwards.
  double reach = 0;
};

}  // namespace gb
