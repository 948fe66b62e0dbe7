// The side panel's tabs, and their parts.
#pragma once

#include "scene/named_formulas.h"
#include "viewer/live/frame.h"
#include "viewer/widgets/parameter_row.h"
#include "viewer/workspace.h"

namespace gb {

// What was asked for in it: a fit, and perhaps another formula first.
struct FitRequest {
  const NamedFormula* formula = nullptr;
};
std::optional<FitRequest> drawShapeTab(Editor& editor);
// `frame` gives the histogram, and may be null.
void drawColorTab(Editor& editor, const Frame* frame);
void drawCameraTab(Editor& editor);
void drawViewButtons(Workspace& workspace);
void drawRenderTab(Editor& editor);

void drawChannelLimits(Editor& editor);
void drawChannelColors(Editor& editor);

}  // namespace gb
