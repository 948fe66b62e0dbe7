// OpenEXR files.
#pragma once

#include "base/files.h"
#include "develop/picture.h"

namespace gb {

// Each layer is a float channel "NAME.Y". Most programs show only R, G and B: the picture, in linear light.
void writeExr(AtomicFile& file, const Layers& layers, const std::vector<std::string>& names,
              const Picture& picture, const std::string& sceneText);

// The scene that we put into it. Throws if the file is not whole.
std::string readExrScene(const Path& path);

}  // namespace gb
