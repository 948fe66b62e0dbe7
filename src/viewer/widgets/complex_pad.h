// A square in which to drag a complex value.
#pragma once

#include "scene/parameters.h"

namespace gb {

// Draws a button at the cursor and, once that is clicked, the pad below. Returns true when the value changes.
bool editOnPad(DecimalComplex& value, const Range& range, const Decimal& step);

}  // namespace gb
