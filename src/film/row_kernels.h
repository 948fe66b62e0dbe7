// Reads a row of a film on the CPU's vectors.
#pragma once

#include "kernels/picture/resolve.h"

namespace gb {

// densityAt() and noiseAt() for each column. `noise` may be null. Otherwise the film must have halves.
void readFilmRow(const ChannelReader& reader, uint row, float* densities, float* noise);

}  // namespace gb
