// NumPy arrays.
#pragma once

#include "base/files.h"
#include "film/film.h"

namespace gb {

// float32 [height, width, layers].
void writeNpy(AtomicFile& file, const Layers& layers);

}  // namespace gb
