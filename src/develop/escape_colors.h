// Colours escape times.
#pragma once

#include "develop/picture.h"
#include "develop/relief.h"
#include "film/checkpoint.h"

namespace gb {

// Whether a point's colour changes when the view moves.
bool dependsOnTheView(const Scene& scene);

class EscapeColors {
 public:
  // The colourings that depend on the whole picture take its ranks and shares from `centers`.
  EscapeColors(const Scene& scene, const EscapeMap& centers, unsigned threads);
  EscapeColors& operator=(EscapeColors&&) = delete;

  // Adds each pixel's colour to its sum.
  void addTo(std::span<Rgb> sums, const EscapeMap& map, unsigned threads) const;
  [[nodiscard]] Rgb colorOf(const EscapeMap& map, std::size_t pixel) const;

 private:
  struct TimeCount {
    std::int64_t time;
    std::uint64_t pixelsUpToIt;
  };

  [[nodiscard]] Rgb unlitColor(const EscapeMap& map, std::size_t pixel) const;
  [[nodiscard]] Rgb rangeColor(std::int64_t time) const;
  [[nodiscard]] double pixelsUpTo(std::int64_t time) const;

  EscapeTime settings_;
  Relief relief_{settings_};
  ToneTables tables_;
  ToneMap tone_ = tables_.map();
  std::vector<TimeCount> counts_;
};

// Of the sweeps that are done.
Picture develop(const Scene& look, const EscapeWork& work, unsigned threads);

}  // namespace gb
