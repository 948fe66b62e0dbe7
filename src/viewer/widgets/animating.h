// What lets a control be animated: its keyframe diamond, and its menu for following the sound.
#pragma once

#include <imgui.h>

#include "viewer/model/editor.h"

namespace gb {

inline constexpr ImU32 kKeyframeColor = IM_COL32(240, 196, 90, 255);

// One control may stand for several targets, as a palette does. With none, its place stays empty.
void drawKeyframeButton(Editor& editor, const std::vector<std::string>& targets);

void drawDiamond(ImVec2 middle, ImU32 color, bool filled);

// On a right click on the control between those corners. It may stand for several targets, side by side.
void offerNumberMenu(Editor& editor, const std::vector<std::string>& targets, ImVec2 least, ImVec2 greatest);

}  // namespace gb
