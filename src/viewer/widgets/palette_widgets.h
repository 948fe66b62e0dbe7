// Controls for colours, palettes and stops. Each returns true when it changes its value.
#pragma once

#include "scene/scene.h"

namespace gb {

// A swatch, which opens the picker.
bool editColor(Color& color);
// A built-in one, or a file or a list of colours as typed.
bool editPalette(Palette& palette, bool mayBeNone);
bool editStops(std::vector<Stop>& stops);

}  // namespace gb
