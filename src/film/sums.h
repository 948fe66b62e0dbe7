// Densities that are summed over layers or over pixels.
#pragma once

#include "film/grid.h"

namespace gb {

// A spectrum as it is pictured: the sum of its layers, and then those.
Grid withSum(const Layers& spectrum, unsigned threads);

// Each pixel of that size is the sum of a square. Past the last row and column, those are repeated, so that
// the edges are no darker.
Grid summedSquares(const Layers& whole, ImageSize size, std::size_t side, unsigned threads);

}  // namespace gb
