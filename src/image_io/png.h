// PNG pictures that hold their scene.
#pragma once

#include "base/files.h"
#include "develop/picture.h"

namespace gb {

// `depth` is 8 or 16.
void writePng(AtomicFile& file, const Picture& picture, int depth, const std::string& sceneText,
              unsigned threads);

// Reads the whole file, so that a damaged one is noticed. Throws InputError.
// `pixels`, if given, must be of the picture's size, and is filled.
std::string readPngScene(const Path& path, Picture* pixels = nullptr);

}  // namespace gb
