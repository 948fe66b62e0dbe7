// The picture's size as a print.
#pragma once

#include "scene/scene.h"

namespace gb {

// Rows for the paper, its size in centimetres or inches, and the dpi. They set the scene's pixels and its dpi
// together.
void editPaperSize(Scene& scene, bool& inInches);

}  // namespace gb
