// Traces the references of one view: the orbit of its centre, and those of the formula's critical points.
#pragma once

#include <optional>

#include "deep/big_orbit.h"
#include "deep/deep_tables.h"

namespace gb {

class ReferenceOrbits {
 public:
  // For a scene that usesManyDigits().
  explicit ReferenceOrbits(const Scene& scene);

  // Throws InputError if they outgrow the memory.
  void addWaypoints(std::size_t count, const std::stop_token& stop);
  [[nodiscard]] bool isDone() const { return orbitsDone_ == starts_.size(); }
  // At least this much is done: an orbit may end before the limit.
  [[nodiscard]] double share() const;
  // Whether they will do for any greater limit too.
  [[nodiscard]] bool endBeforeTheLimit() const { return isDone() && !reachedLimit_; }

  [[nodiscard]] const Scene& scene() const { return scene_; }
  DeepTables& tables() { return tables_; }

 private:
  void describeFormula();
  void beginOrbit();
  [[nodiscard]] Waypoint waypointAt(const BigOrbit& orbit);

  Scene scene_;
  std::int64_t limit_;
  double log2Reach_;
  unsigned bits_;
  OrbitExpansion formula_;
  std::vector<BigComplex> anchors_;
  // The scene's own, and then those of the anchors that differ from it.
  std::vector<BigComplex> starts_;
  DeepTables tables_;
  std::size_t orbitsDone_ = 0;
  bool reachedLimit_ = false;

  // Of the orbit that is under way.
  std::optional<BigOrbit> orbit_;
  std::int64_t time_ = 0;
  // About how far from it the view's corners are.
  double log2Spread_ = 0;
};

}  // namespace gb
