// Gets a deep view ready for the back ends, and keeps what the next view can use again.
#pragma once

#include <cmath>
#include <memory>
#include <stop_token>

#include "deep/deep_tables.h"
#include "scene/scene.h"

namespace gb {

class ReferenceOrbits;

// Its scenes must be those that usesManyDigits().
class DeepPlanner {
 public:
  // usesManyDigits(), without expanding the formula again for a scene that it is working on.
  [[nodiscard]] bool isNeededFor(const Scene& scene) const;
  // Works for about that long, and returns the share that is done. A preview makes do with the references of
  // a view nearby, so its chaotic pixels depend on what came before.
  double prepare(const Scene& scene, bool isPreview, double seconds, const std::stop_token& stop);

  // Once that has returned 1. `across` and `down` are the place within each pixel.
  [[nodiscard]] DeepSetup setupFor(const Scene& scene, double across, double down) const;
  [[nodiscard]] const DeepTables& tables() const;
  // It changes whenever they do.
  [[nodiscard]] std::uint64_t edition() const { return edition_; }

 private:
  void fitSkips(const Scene& scene, bool isPreview, const std::stop_token& stop);

  std::shared_ptr<ReferenceOrbits> finished_;
  std::shared_ptr<ReferenceOrbits> growing_;
  // The log2 of the greatest deltaC that the skips hold for, or NaN.
  double skipsReach_ = NAN;
  std::uint64_t edition_ = 0;
};

}  // namespace gb
