// Learns from earlier epochs where a close view's light comes from.
//
// The island under a late caustic is faint on the upper rungs, and gains on the others at every rung. Unless
// it gets its walkers early, the luck of a few decides the picture's brightness.
#pragma once

#include <array>

#include "sampling/walkers.h"

namespace gb {

// Walkers' amounts, summed by the step of the first hit and by the place of c. Both change little by rung.
struct SourceSums {
  // Later steps share the last sum, and places share theirs by a hash.
  static constexpr std::size_t kSteps = 128;
  static constexpr std::size_t kPlaces = 1024;

  void add(const Walker& walker, double amount);
  [[nodiscard]] double total() const;

  std::array<double, kSteps + kPlaces> sums{};
};

// The factors that raise a source whose share of `chances` is below its share of `painters`.
class Favours {
 public:
  Favours(const SourceSums& painters, const SourceSums& chances);

  [[nodiscard]] double of(const Walker& walker) const;

 private:
  SourceSums factors_;
};

}  // namespace gb
