// The denoising filter, for any device that can run its passes.
//
// Each level of a Laplacian pyramid is kept by the share of its local energy that the noise does not explain.
// A moving picture first has the same done to its change since the last one. So what agrees with the past is
// averaged with it, and what does not replaces it.
//
// In a moving picture, no level keeps a greater share than the next coarser one. A true edge shows in both,
// and two heavy hits that meet by chance would leave a speck with a ring.
#pragma once

#include <tuple>

#include "develop/pass_device.h"
#include "scene/scene.h"

namespace gb {

inline bool operator==(const PixelMap& a, const PixelMap& b) {
  return std::tie(a.firstX, a.firstY, a.stepX, a.stepY) == std::tie(b.firstX, b.firstY, b.stepX, b.stepY);
}

// The noise and the light of a picture before its noise was taken out, for the next one to build on.
struct FilterPast {
  std::shared_ptr<float> memory;
  Raster raster;
  uint channels;
  // See PassDevice::home().
  const void* home;
};

struct Filtering {
  // 1 aims at the least error, and less keeps some of the noise. 0 is no filter.
  double strength = 0;
  // The side of a pixel in the plane.
  double pixelSize = 1;
  bool leavesPast = false;
  // It is ignored if it is of other channels, or on another device.
  std::shared_ptr<const FilterPast> past{};
  PixelMap intoPast{};
  // If only the view has moved, the past is still true.
  bool trustsPast = false;
  // As in the first moments of a close view.
  bool hasHeavyHits = false;

  // The factor that densities are scaled by for the filter, or a deep zoom's squares would underflow.
  [[nodiscard]] float scale() const;
  bool operator==(const Filtering&) const = default;
};

// What the scene itself asks for.
inline Filtering filteringOf(const Scene& scene) { return {scene.tone.denoise, countedPixelSize(scene)}; }

// Filters a picture whole, or in strips of rows.
class PyramidFilter {
 public:
  // A pixel has no say in those that are more rows away. Strips must start at multiples of it.
  static constexpr uint kReach = 256;

  // `result` has the picture's size, and a layer for each channel.
  PyramidFilter(PassDevice& device, Filtering filtering, const Raster& result, uint channels);

  // The caller fills it with the scaled noise of each channel, and then their scaled densities. It may have a
  // column and a row more than the strip, which repeat the last.
  Raster beginStrip(uint firstRow, uint rows);
  // Writes these rows of the picture.
  void endStrip(uint firstRow, uint rows);
  // Returns what the filtering asks it to leave, of the last strip.
  std::shared_ptr<const FilterPast> finish();

 private:
  struct Level {
    Raster rest;
    Raster energies;
    Raster smoothEnergies;
    Raster shares;
  };

  // Of the groups of layers, the first is the noise. The second decides what it and any third keep.
  void shrinkLevels(uint groups, const Keeping& keeping);
  void blendWithPast(const Raster& kept);
  void sumRows(const Raster& from, uint firstRow, uint rows, uint group);

  PassDevice& device_;
  Filtering filtering_;
  Raster result_;
  uint channels_;
  // Each row's light before and after, and then each channel's factor.
  std::shared_ptr<float> sums_;
  std::shared_ptr<float> workspace_;
  uint stripStart_ = 0;
  Raster strip_{};
  std::vector<Level> levels_;
  std::shared_ptr<const FilterPast> left_;
};

}  // namespace gb
