// Eight-bit pictures that hold no scene.
#pragma once

#include "base/files.h"
#include "develop/picture.h"

namespace gb {

// Red, green and blue for each pixel, row by row.
std::vector<std::uint8_t> eightBitSamples(const Picture& picture);

void writeBmp(AtomicFile& file, const Picture& picture);
// A `dpi` of 0 is none.
void writeJpeg(AtomicFile& file, const Picture& picture, std::int64_t dpi);

}  // namespace gb
