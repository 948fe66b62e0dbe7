// A palette as a bar, with stops that are dragged along it.
#pragma once

#include <imgui.h>

#include "scene/color.h"

namespace gb {

void drawGradient(const Palette& palette, ImVec2 least, ImVec2 greatest);

// Nothing is drawn for no palette. Returns true when it changes it.
bool editGradient(Palette& palette);

}  // namespace gb
