// Whether a render shows nothing. An ordinary one is told from its first few pixels.
#pragma once

#include "develop/picture.h"

namespace gb {

// All pixels but a few look alike. A picture of a few pixels never counts as flat.
bool isFlat(const Picture& picture);
// In each layer, all values but a few are equal.
bool isFlat(const Layers& layers);

}  // namespace gb
