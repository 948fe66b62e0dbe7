// The denoising filter, for any device that can do its steps.
//
// Each band of a Laplacian pyramid is kept by the share of its local energy that the grain does not explain.
// A moving picture first has the same done to its change since the last one. So what agrees with the past is
// averaged with it, and what does not replaces it.
#pragma once

#include <memory>

#include "kernels/filter.h"
#include "scene/scene.h"

namespace gb {

// The grain and the light of a picture before its grain was taken out, for the next one to build on.
struct FilterPast {
  std::shared_ptr<float> memory;
  Planes planes;
  uint channels;
  // See FilterDevice::home().
  const void* home;
};

struct Filtering {
  // 1 aims at the least error, and less keeps some of the grain. 0 is no filter.
  double strength = 0;
  // The side of a pixel in the plane.
  double pixelSize = 1;
  bool leavesPast = false;
  // It is ignored if it is of other channels, or on another device.
  std::shared_ptr<const FilterPast> past{};
  PixelMap intoPast{};
  // If only the view has moved, the past is still true.
  bool trustsPast = false;

  // What densities are multiplied by for the filter. Those of a deep zoom are too small for a float to
  // square.
  [[nodiscard]] float scale() const;
  bool operator==(const Filtering&) const = default;
};

// What the scene itself asks for.
inline Filtering filteringOf(const Scene& scene) { return {scene.tone.denoise, pixelSize(scene)}; }

class FilterDevice {
 public:
  virtual ~FilterDevice() = default;

  // Its values are unknown.
  virtual std::shared_ptr<float> take(std::size_t count) = 0;
  // After all earlier jobs. It may return before that.
  virtual void run(const FilterJob& job) = 0;
  // The same for devices that can read each other's memory.
  [[nodiscard]] virtual const void* home() const = 0;
};

// Filters a picture whole, or in strips of rows.
class BandFilter {
 public:
  // A pixel has no say in those that are more rows away. Strips must start at multiples of it.
  static constexpr uint kReach = 256;

  // `result` has the picture's size, and a layer for each channel.
  BandFilter(FilterDevice& device, Filtering filtering, const Planes& result, uint channels);

  // The caller fills it with the scaled grain of each channel, and then their scaled densities. It may have a
  // column and a row more than the strip, which repeat the last.
  Planes beginStrip(uint firstRow, uint rows);
  // Writes these rows of the picture.
  void endStrip(uint firstRow, uint rows);
  // Returns what the filtering asks it to leave, of the last strip.
  std::shared_ptr<const FilterPast> finish();

 private:
  struct Level {
    Planes rest;
    Planes energies;
    Planes smoothEnergies;
    Planes shares;
  };

  // Of the groups of layers, the first is the grain. The second decides what it and any third keep.
  void shrinkBands(uint groups, const Keeping& keeping);
  void blendWithPast(const Planes& kept);
  void sumRows(const Planes& from, uint firstRow, uint rows, uint group);

  FilterDevice& device_;
  Filtering filtering_;
  Planes result_;
  uint channels_;
  // Each row's light before and after, and then each channel's factor.
  std::shared_ptr<float> sums_;
  std::shared_ptr<float> workspace_;
  uint stripStart_ = 0;
  Planes strip_{};
  std::vector<Level> levels_;
  std::shared_ptr<const FilterPast> left_;
};

}  // namespace gb
