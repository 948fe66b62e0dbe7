// The diamond beside a control, which sets and removes its keyframe at the playhead.
#pragma once

#include <imgui.h>

#include "viewer/model/editor.h"

namespace gb {

inline constexpr ImU32 kKeyframeColor = IM_COL32(240, 196, 90, 255);

// One control may stand for several targets, as a palette does. With none, its place stays empty.
void drawKeyframeButton(Editor& editor, const std::vector<std::string>& targets);

void drawDiamond(ImVec2 middle, ImU32 color, bool filled);

}  // namespace gb
