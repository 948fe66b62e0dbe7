// What a right click on a number offers: to let it follow the sound.
#pragma once

#include <imgui.h>

#include "viewer/model/editor.h"

namespace gb {

// For a control between those corners. It may stand for several targets, side by side.
void offerNumberMenu(Editor& editor, const std::vector<std::string>& targets, ImVec2 least, ImVec2 greatest);

}  // namespace gb
