// Automatic white levels that move smoothly over an animation.
//
// Levels are measured in probes at fixed times and joined by a cubic B-spline, which smooths their noise. A
// frame depends on only four probes, so it is the same whether it is rendered alone or with the rest.
#pragma once

#include <map>
#include <set>

#include "develop/levels.h"

namespace gb {

class WhiteCurve {
 public:
  // Logarithms of levels, for one channel. White is NaN if the channel is empty.
  struct Reading {
    double white = 0;
    // For log-counts.
    double black = 0;
  };
  using Readings = std::vector<Reading>;

  explicit WhiteCurve(const Animation& animation);

  // Whether any of a still's levels would be taken from its own picture.
  static bool isAutomatic(const Scene& still);
  static Readings measure(const Scene& still, std::span<const Levels> channels);

  // Those that a frame at this time needs, and that have no readings yet.
  [[nodiscard]] std::set<std::size_t> missingProbes(double time) const;
  [[nodiscard]] double timeOf(std::size_t probe) const { return static_cast<double>(probe) * spacing_; }
  void add(std::size_t probe, Readings readings) { readings_[probe] = std::move(readings); }
  [[nodiscard]] std::size_t probeCount() const { return readings_.size(); }

  // Fixes the automatic levels of that time's still.
  void apply(Scene& still, double time) const;

 private:
  // For each probe. They add up to 1.
  [[nodiscard]] std::map<std::size_t, double> weightsAt(double time) const;
  [[nodiscard]] std::optional<Reading> readingAt(double time, std::size_t channel) const;

  bool loops_;
  std::int64_t intervals_;
  double spacing_;
  std::map<std::size_t, Readings> readings_;
};

}  // namespace gb
