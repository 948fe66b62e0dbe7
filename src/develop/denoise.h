// Takes the noise out of densities, for pictures only.
#pragma once

#include "develop/pyramid_filter.h"
#include "film/grid.h"

namespace gb {

// Values with a mean of 0 that are distributed as the densities' errors are. They come from the film's half
// buffers, if it is given and all its pixels have them. Otherwise they are made up: as if all hits weighed
// the same, and gave that noise, or where that is unknown, as if the faintest pixel had one. The densities
// and the film must outlive them.
std::unique_ptr<Layers> noiseLayersOf(const Layers& densities, const Film* film, std::optional<double> noise);

struct Denoised {
  Grid densities;
  std::shared_ptr<const FilterPast> past{};
  // Of each layer before the filter. See Levels::keepPeak().
  std::vector<float> peaks{};
};

// What denoise() will need for a scene of densities, beside the film and the picture.
std::uint64_t denoisingBytes(const Scene& scene);

// Each layer keeps its light.
Denoised denoise(const Layers& densities, const Layers& noise, const Filtering& filtering, unsigned threads);

}  // namespace gb
