// One orbit at a time, with the tracers' own step, for the advice and the window.
#pragma once

#include <stop_token>

#include "plan/orbit_plan.h"

namespace gb {

// In a scene of densities, it follows the first channel.
class SingleOrbit {
 public:
  explicit SingleOrbit(const Scene& scene);
  SingleOrbit& operator=(SingleOrbit&&) = delete;

  [[nodiscard]] Complex startAt(Complex c) const;
  [[nodiscard]] Complex pointAfter(Complex z, Complex c, Complex previous = 0) const;
  // Returns the escape time, or 0 for an orbit that stays. `plot` gets each step's point in the view's plane,
  // and a stop request ends it with 0.
  std::int64_t follow(Complex c, std::int64_t limit,
                      const std::function<void(std::int64_t step, Complex point)>& plot = {},
                      const std::stop_token& stop = {}) const;
  // Where a point of the orbit of c lies in that plane.
  [[nodiscard]] Complex plotted(Complex z, Complex c) const;

 private:
  OrbitPlan plan_;
  std::vector<Instruction<double>> code_;
  Dynamics<double> dynamics_;
  std::array<Complex, 4> axes_;
};

}  // namespace gb
