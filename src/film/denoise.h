// Takes the grain out of densities, for pictures only.
#pragma once

#include "film/grid.h"

namespace gb {

// Values with a mean of 0 that are distributed as the densities' errors are. They come from the film's half
// buffers, if it is given and all its pixels have them. Otherwise they are made up: as if all hits weighed
// the same, and gave that noise. The densities and the film must outlive them.
std::unique_ptr<Layers> grainOf(const Layers& densities, const Film* film, std::optional<double> noise);

// A strength of 1 aims at the least error, and less keeps some of the grain. Each layer keeps its light.
Grid denoise(const Layers& densities, const Layers& grain, double strength, unsigned threads);

}  // namespace gb
