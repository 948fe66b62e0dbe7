// The picture's size as a print.
#pragma once

#include "scene/scene.h"

namespace gb {

// Rows for the paper, its size in centimetres or inches, and the dpi. They set the scene's pixels and dpi.
void editPaperSize(Scene& scene, bool& inInches);

}  // namespace gb
