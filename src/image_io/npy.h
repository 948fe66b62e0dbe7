// NumPy arrays.
#pragma once

#include "base/files.h"
#include "film/film.h"

namespace gb {

// One row as the file holds it: the layers of each pixel lie together.
void readInterleavedRow(const Layers& layers, std::size_t row, std::span<float> interleaved);

// float32 [height, width, layers].
void writeNpy(AtomicFile& file, const Layers& layers);

}  // namespace gb
