// The three grades of an export, and how long one will take.
#pragma once

#include "session/session.h"

namespace gb {

enum class Quality : std::uint8_t { kDraft, kGood, kFinal };
enum class Medium : std::uint8_t { kPicture, kVideo };

// Sets the samples by the number of pixels, and denoises. Escape times are supersampled instead.
Scene withQuality(Scene scene, Quality quality, Medium medium);

// The pace of one scene on one back end, from which the time at any quality follows.
struct ExportPace {
  // For each sample of each channel; or, for escape times, for each point.
  double secondsPerSample = 0;
  // For each counted pixel: all that a picture takes besides its samples.
  double secondsPerPixel = 0;

  // For the picture, or for all frames.
  [[nodiscard]] double secondsFor(const Scene& scene, Medium medium) const;
};

// Traces and develops a little of it, in about a second. A video is tried at several times.
// After a stop request, what it gives is of no use.
ExportPace measurePace(const Scene& scene, Medium medium, Backend& backend, unsigned threads,
                       const std::stop_token& stop);

}  // namespace gb
