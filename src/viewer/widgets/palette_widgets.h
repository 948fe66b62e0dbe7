// Controls for colours, palettes and stops. Each returns true when it changes its value.
#pragma once

#include <imgui.h>

#include "scene/color.h"
#include "scene/scene.h"

namespace gb {

// A swatch, which opens the picker.
bool editColor(Color& color);
// A built-in one, or a file or a list of colours as typed.
bool editPalette(Palette& palette, bool mayBeNone);
bool editStops(std::vector<Stop>& stops);

void drawGradient(const Palette& palette, ImVec2 least, ImVec2 greatest);

// A bar with stops to drag along it. Nothing is drawn for no palette.
bool editGradient(Palette& palette);

}  // namespace gb
