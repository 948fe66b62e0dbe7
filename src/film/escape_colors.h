// Colours escape times.
#pragma once

#include "film/escape_map.h"
#include "film/tone.h"

namespace gb {

// Whether a point's colour changes when the view moves.
bool dependsOnTheView(const Scene& scene);

class EscapeColors {
 public:
  // The colourings that depend on the whole picture take its ranks and shares from `centers`.
  EscapeColors(const Scene& scene, const EscapeMap& centers, unsigned threads);

  // Calls `use` once for each pixel, from several threads.
  void paint(const EscapeMap& map, unsigned threads,
             const std::function<void(std::size_t pixel, Rgb color)>& use) const;

 private:
  struct TimeCount {
    std::int64_t time;
    std::uint64_t pixelsUpToIt;
  };

  [[nodiscard]] Rgb colorOf(const ToneMap& tone, std::uint32_t time, float smooth) const;
  [[nodiscard]] Rgb rangeColor(std::int64_t time) const;
  [[nodiscard]] double pixelsUpTo(std::int64_t time) const;

  EscapeTime settings_;
  ToneTables tone_;
  std::vector<TimeCount> counts_;
};

}  // namespace gb
