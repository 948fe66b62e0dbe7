// The interface's font and colours.
#pragma once

#include <imgui.h>

namespace gb {

inline constexpr ImU32 kErrorColor = IM_COL32(255, 138, 128, 255);

void applyTheme(float scale);

}  // namespace gb
