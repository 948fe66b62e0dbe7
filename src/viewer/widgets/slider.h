// Sliders that are fine enough to find a shape with. Shift makes them ten times finer, and while the mouse is
// over one the arrow keys nudge it. Ctrl-click types a value, which may lie beyond the ends but not beyond
// the limits. Each returns true when it changes the value.
#pragma once

#include "scene/parameters.h"
#include "viewer/widgets/wording.h"

namespace gb {

// A bar that is filled up to its value. A click jumps to that place between the range's usual ends. `text`,
// if given, is shown in place of the number.
bool slide(const char* id, double& value, const Range& range, const Unit& unit, std::string_view text = {});

// How far one pixel of the hand moves a number in the plane.
Decimal stepInPlane(const View& view);
// The value moves from where it is, by `step` for each pixel.
bool slideFinely(const char* id, DecimalComplex& value, const Range& range, const Decimal& step,
                 bool isImaginary);
// The same by a factor, which grows with the depth.
bool slideDeepSpan(const char* id, Decimal& span, const Range& range);

// A row of boxes that each move by `step` for a pixel.
bool dragValues(const char* id, std::span<double> values, const Range& range, double step,
                const Unit& unit = {});

// For the last item: how many pixels the hand has dragged it or the keys have nudged it, to the right and up.
Complex handMovement();
// Whether the mouse was over such an item in the last frame.
bool isSliderTakingArrows();

// Draws a button at the cursor and, once that is clicked, a square below in which to drag the value.
bool editOnPad(DecimalComplex& value, const Range& range, const Decimal& step);

}  // namespace gb
