// A PNG's image data, packed on several threads, which libpng cannot do.
#pragma once

#include "develop/picture.h"

namespace gb {

// Gives `take` the pieces of one zlib stream, in order. The bytes are the same on any number of threads.
void packPngRows(const Picture& picture, int depth, unsigned threads,
                 const std::function<void(std::span<const std::uint8_t>)>& take);

}  // namespace gb
