// Learns the outline of a scene from a few plain orbits.
#pragma once

#include "plan/single_orbit.h"

namespace gb {

// In a scene of densities, it follows the first channel.
class Probe {
 public:
  explicit Probe(const Scene& scene) : scene_(scene), orbit_(scene) {}

  [[nodiscard]] bool usesC() const;
  // As exp and sin do. Its set then has no bound, and nor have its cycles.
  [[nodiscard]] bool outgrowsPowers() const;
  // The start, if the formula keeps it there for every c.
  [[nodiscard]] std::optional<Complex> fixedStart() const;
  [[nodiscard]] bool firstStepIsUndefined() const;
  [[nodiscard]] std::string betterStart() const;
  // Whether the orbits in view and far beyond it mostly come to rest, as Newton's method does.
  [[nodiscard]] bool orbitsSettle() const;
  // In escape-time mode: one within which the orbits in view stay, if the scene's ends many that would.
  [[nodiscard]] std::optional<double> radiusThatHoldsTheSet() const;
  // Whether the first points of the shortest orbits draw an edge of the sampled region.
  [[nodiscard]] bool seesTheRegionsEdge() const;

  // Whether the picture would be more than one colour. Faint light is missed.
  [[nodiscard]] bool seesAPicture() const;
  // In escape-time mode.
  [[nodiscard]] bool middleEscapes() const;
  // Whether the escape times in view differ by enough for any colouring.
  [[nodiscard]] bool seesContrast() const;

  [[nodiscard]] bool longOrbitsReachTheEdge() const;
  // One that holds the long orbits, if they have a bound.
  [[nodiscard]] std::optional<Region> fittingRegion() const;

 private:
  [[nodiscard]] std::int64_t trialOf(std::int64_t limit, std::int64_t longest) const;
  [[nodiscard]] bool isLong(Complex c) const;
  [[nodiscard]] std::size_t longOrbitsOnEdgeOf(const Region& region) const;
  [[nodiscard]] std::vector<Complex> gridOverView(int side) const;
  [[nodiscard]] std::optional<Complex> pixelOf(Complex point) const;
  [[nodiscard]] bool seesEscapeTimes() const;
  [[nodiscard]] bool seesLight() const;

  Scene scene_;
  SingleOrbit orbit_;
};

}  // namespace gb
