// Learns the outline of a scene from a few plain orbits.
#pragma once

#include "plan/single_orbit.h"

namespace gb {

// In a scene of densities, it follows the first channel.
class Probe {
 public:
  explicit Probe(const Scene& scene) : scene_(scene), orbit_(scene) {}

  [[nodiscard]] bool usesC() const;
  // The start, if the formula keeps it there for every c.
  [[nodiscard]] std::optional<Complex> fixedStart() const;
  [[nodiscard]] bool firstStepIsUndefined() const;
  // A z at which the formula's derivative is 0 for every c, and which it does not keep.
  [[nodiscard]] std::optional<Complex> criticalPoint() const;

  // Whether the picture would be more than one colour. Faint light is missed.
  [[nodiscard]] bool seesAPicture() const;
  // In escape-time mode.
  [[nodiscard]] bool middleEscapes() const;

  [[nodiscard]] bool longOrbitsReachTheEdge() const;
  // One that holds the long orbits, if they have a bound.
  [[nodiscard]] std::optional<Region> fittingRegion() const;

 private:
  [[nodiscard]] std::int64_t trialOf(std::int64_t limit, std::int64_t longest) const;
  [[nodiscard]] bool isLong(Complex c) const;
  [[nodiscard]] std::size_t longOrbitsOnEdgeOf(const Region& region) const;
  [[nodiscard]] bool seesEscapeTimes() const;
  [[nodiscard]] bool seesLight() const;

  Scene scene_;
  SingleOrbit orbit_;
};

}  // namespace gb
