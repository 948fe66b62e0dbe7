// Palettes by name, and in Fractint's .map and GIMP's .gpl files. Bad input throws InputError.
#pragma once

#include "base/files.h"
#include "scene/color.h"

namespace gb {

Palette parsePaletteFile(std::string_view bytes);

// A built-in name, a file (found from `folder`), colours with commas between them, or nothing.
Palette loadPalette(std::string_view text, const Path& folder);

Palette paletteOf(std::vector<Color> colors);

}  // namespace gb
