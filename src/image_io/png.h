// PNG pictures that hold their scene.
#pragma once

#include "base/files.h"
#include "image_io/png_rows.h"

namespace gb {

void writePng(AtomicFile& file, const Picture& picture, const PngStyle& style, const std::string& sceneText,
              unsigned threads);

// Reads the whole file, so that a damaged one is noticed. Throws InputError.
// If given, `pixels` must have its size, and gets the picture, laid over its background if transparent.
std::string readPngScene(const Path& path, Picture* pixels = nullptr);

}  // namespace gb
