// Reads whatever people paste into the window. Bad input throws InputError.
#pragma once

#include "scene_io/scene_draft.h"

namespace gb {

// A whole scene; or `present` with a place, a formula or a palette in place of its own. A formula's new
// coefficients have no values yet.
SceneDraft parsePasted(std::string_view text, const Scene& present, const Path& folder);

}  // namespace gb
