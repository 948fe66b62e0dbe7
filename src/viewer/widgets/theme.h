// The interface's font and colours.
#pragma once

#include <imgui.h>

namespace gb {

inline constexpr ImU32 kErrorColor = IM_COL32(255, 138, 128, 255);
inline constexpr ImU32 kWarningColor = IM_COL32(255, 214, 128, 255);
inline constexpr ImU32 kSoundColor = IM_COL32(120, 185, 250, 255);
inline constexpr ImU32 kLitAccentColor = IM_COL32(54, 148, 114, 255);

// Round corners take a software driver a seventh of a frame's time, so it gets square ones.
void applyTheme(float scale, bool isSoftware);

}  // namespace gb
