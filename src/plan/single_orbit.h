// One orbit at a time, with the tracers' own step, for the advice and the window.
#pragma once

#include "plan/orbit_plan.h"

namespace gb {

// In a scene of densities, it follows the first channel.
class SingleOrbit {
 public:
  explicit SingleOrbit(const Scene& scene);
  SingleOrbit(const SingleOrbit&) = delete;
  SingleOrbit& operator=(const SingleOrbit&) = delete;

  [[nodiscard]] Complex startAt(Complex c) const;
  [[nodiscard]] Complex pointAfter(Complex z, Complex c, Complex previous = 0) const;
  // Returns the escape time, or 0 for an orbit that stays. `plot` gets each step's point in the view's plane.
  std::int64_t follow(Complex c, std::int64_t limit,
                      const std::function<void(std::int64_t step, Complex point)>& plot = {}) const;

 private:
  OrbitPlan plan_;
  std::vector<Instruction<double>> code_;
  Dynamics<double> dynamics_;
  std::array<Complex, 4> axes_;
};

}  // namespace gb
