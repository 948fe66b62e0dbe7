// The presets as the gallery shows them: in groups, and with short titles.
#pragma once

#include <string_view>
#include <vector>

namespace gb {

struct GalleryEntry {
  std::string_view preset;
  const char* title;
};

struct GalleryGroup {
  const char* title;
  std::vector<GalleryEntry> entries;
};

inline const std::vector<GalleryGroup>& galleryGroups() {
  static const std::vector<GalleryGroup> groups{
      {"Green Fractals",
       {{"green", "Green Fractal"},
        {"green-moth", "Moth"},
        {"green-orchid", "Orchid"},
        {"green-series", "Exponential series"},
        {"green-spin", "Spinning cubic"},
        {"green-series-spin", "Spinning series"}}},
      {"Colours of the orbit",
       {{"spectrum-mask", "Mask"},
        {"spectrum-wings", "Wings"},
        {"spectrum-ray", "Manta"},
        {"spectrum-fire", "Ice and fire"},
        {"spectrum-buddha", "Rainbow Buddha"},
        {"spectrum-bloom", "Bloom"}}},
      {"Buddhabrots",
       {{"nebulabrot", "Nebulabrot"},
        {"nebulabrot-classic", "The classic recipe"},
        {"buddhabrot", "In grey"},
        {"buddhabrot-hot", "In fire"},
        {"lace", "Lace"},
        {"anti", "Anti-Buddhabrot"},
        {"tilted", "Tilted"},
        {"tilted-turn", "Through 4D"}}},
      {"Ink on paper",
       {{"ink-buddha", "Indigo Buddha"}, {"ink-beetle", "Sepia beetle"}, {"ink-iris", "Watercolour iris"}}},
      {"Close views",
       {{"zoom", "A small Buddha"},
        {"zoom-antenna", "On the antenna"},
        {"zoom-needle", "On the needle"},
        {"close-green", "Caustics"},
        {"close-needle", "The needle's tip"},
        {"close-buddha", "A tiny Buddha"},
        {"zoom-dive", "Short dive"},
        {"close-dive", "Long dive"}}},
      {"Escape time",
       {{"mandelbrot", "Mandelbrot set"},
        {"julia", "Julia set"},
        {"burning-ship", "Burning Ship"},
        {"relief-spiral", "Golden spiral"},
        {"relief-paper", "Pressed in paper"},
        {"power-fractional", "Power 2.2"},
        {"power-complex", "A complex power"},
        {"deep-seahorse", "Deep seahorses"},
        {"deep-branch", "Three branches"},
        {"power-sweep", "Sweeping power"},
        {"deep-dive", "Deep dive"}}},
  };
  return groups;
}

}  // namespace gb
