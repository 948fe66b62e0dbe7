// Works out the numbers that kernels/picture/tone.inl needs, from a scene and its picture's levels.
#pragma once

#include "develop/levels.h"

namespace gb {

Rgb toRgb(Color color);

// A colour of that brightness, in the form that the blend adds up.
Rgb blendedOf(Blending blend, Rgb color);

class ToneTables {
 public:
  // `levels` has an entry for each traced channel, or in escape-time mode one for the smooth value.
  ToneTables(const Scene& scene, std::span<const Levels> levels);

  // It points into this object. That of escape times gives display values, whatever the blend.
  [[nodiscard]] ToneMap map() const;
  [[nodiscard]] std::span<const Rgb> palette() const { return palette_; }

 private:
  ToneMap map_{};
  std::vector<float> ranks_;
  std::vector<Rgb> palette_;
};

// The layers that its picture is made from.
inline std::size_t picturedLayersOf(const Scene& scene) {
  return hasSpectrum(scene) ? kSpectrumAndSum : scene.channels.size();
}

// Whether some channel takes its white from the picture.
bool hasAutomaticLevels(const Scene& scene);
// If not, colouring its densities needs no levels.
bool needsLevels(const Scene& scene);
bool needsOnlyExtremes(const Scene& scene);

// One for each channel of the pictured densities. `peaks` are for Levels::keepPeak().
std::vector<Levels> measureLevels(const Layers& densities, unsigned threads, bool extremesOnly = false,
                                  std::span<const float> peaks = {});

// The density that a channel shows as white, before exposure. 0 if it is empty and has no fixed level.
double whiteDensity(const Scene& scene, std::size_t channel, const Levels& levels);

}  // namespace gb
