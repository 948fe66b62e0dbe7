// The value of `colors=` in a .par file.
#pragma once

#include "scene/color.h"

namespace gb {

// All 256, or none if the text is damaged.
std::vector<Color> parseFractintColors(std::string_view text);

}  // namespace gb
