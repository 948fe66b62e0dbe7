#include "deep/depth.h"

#include "deep/big_orbit.h"

namespace gb {

bool usesManyDigits(const Scene& scene) {
  constexpr unsigned kTrialBits = 64;
  return isDeep(scene) && scene.orbit.converge == 0 &&
         expandOrbit(scene.orbit, scene.coefficients, BigComplex(scene.view.center, kTrialBits));
}

Escape escapeInManyDigits(const Scene& scene, const DecimalComplex& c, std::int64_t limit,
                          const std::stop_token& stop, const std::function<void(Complex)>& watch) {
  unsigned bits = 0;
  std::optional<OrbitExpansion> formula;
  doUnlessStopped(stop, [&] {
    bits = bitsFor(scene);
    formula = expandOrbit(scene.orbit, scene.coefficients, BigComplex(c, bits));
  });
  // A division by something like c - c + 1 is a constant only by chance.
  if (!formula) return {};
  BigOrbit orbit(*formula, powersOf(formula->start, bits).front(), scene.orbit.escapeRadius);
  for (std::int64_t time = 1; time <= limit && !stop.stop_requested(); ++time) {
    orbit.step();
    if (watch) watch(orbit.point().rounded());
    if (orbit.margin().re < 0) return {time, orbit.point().rounded()};
  }
  return {};
}

}  // namespace gb
