// Finds the light of a scene of densities, from small renders.
#pragma once

#include "backend/backend.h"
#include "fit/bounds.h"

namespace gb {

// Its bounds are in the picture's axes: see wayInPicture(). `guess` need only be of the right scale.
class SubjectFinder {
 public:
  SubjectFinder(Backend& backend, unsigned threads) : backend_(backend), threads_(threads) {}

  // Empty if there is no light.
  [[nodiscard]] Bounds subjectOf(const Scene& still, Bounds guess) const;
  // The least iterations that leave the ground around the subject dark.
  [[nodiscard]] std::int64_t leastWithoutFog(const Scene& still, const Bounds& guess) const;

 private:
  struct Sketch {
    // For each pixel: the brightest channel's share of its white.
    std::vector<float> brightness;
    double light = 0;
  };
  [[nodiscard]] Sketch sketchOf(const Scene& still, const Bounds& square) const;

  Backend& backend_;
  unsigned threads_;
};

// In each channel that keeps most of its range by it.
void raiseLeastIterations(Scene& scene, std::int64_t least);

}  // namespace gb
