// NumPy arrays.
#pragma once

#include "film/film.h"
#include "io/files.h"

namespace gb {

// float32 [height, width, layers].
void writeNpy(AtomicFile& file, const Layers& layers);

}  // namespace gb
