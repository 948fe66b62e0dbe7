// A square in which to drag a complex value.
#pragma once

#include "scene/parameters.h"

namespace gb {

// Draws a button at the cursor and, once that is clicked, the pad below. Returns true when the value changes.
bool editOnPad(Complex& value, const Range& range, double step);

}  // namespace gb
