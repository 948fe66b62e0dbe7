// How far a render should go, and how far it has come.
#pragma once

#include <cstdint>
#include <optional>
#include <string>

#include "scene/scene.h"

namespace gb {

// The first that is reached ends a render of densities. An escape-time picture is always traced whole.
struct Limits {
  std::optional<std::uint64_t> samples{};
  std::optional<double> seconds{};
  std::optional<double> noise{};

  // These, or the scene's own samples if none is set.
  [[nodiscard]] Limits orSamplesOf(const Scene& scene) const {
    return samples || seconds || noise
               ? *this
               : Limits{.samples = static_cast<std::uint64_t>(scene.sampling.samples)};
  }
  bool operator==(const Limits&) const = default;
};

struct Progress {
  // For each channel; in escape-time mode, points.
  std::uint64_t samples = 0;
  // Those that a checkpoint brought. The seconds and the share are of the rest.
  std::uint64_t earlierSamples = 0;
  double seconds = 0;
  // Of the work until the nearest limit.
  double share = 0;
  std::optional<double> noise{};
  // Below 1 while the pixels of a deep zoom wait for their reference orbit.
  double referenceShare = 1;
};

// Such as "12.3 M samples, 45 M/s, noise 2.1%".
std::string describeProgress(const Progress& progress);

}  // namespace gb
