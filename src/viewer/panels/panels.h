// The sections of the side panel.
#pragma once

#include <imgui.h>
#include "scene/named_formulas.h"

#include "viewer/live/frame.h"
#include "viewer/widgets/parameter_row.h"
#include "viewer/workspace.h"

namespace gb {

// What was asked for in it: a fit, and perhaps another formula first.
struct FitRequest {
  const NamedFormula* formula = nullptr;
};
std::optional<FitRequest> drawFormulaPanel(Editor& editor);
void drawChannelLimits(Editor& editor);
void drawChannelColors(Editor& editor);
void drawEscapeLimits(Editor& editor);
void drawEscapeColors(Editor& editor);
void drawOrbitPanel(Editor& editor);
// `frame` gives the histogram, and may be null.
void drawTonePanel(Editor& editor, const Frame* frame);
void drawFinishPanel(Editor& editor);
void drawViewPanel(Editor& editor);
void drawViewButtons(Workspace& workspace);
void drawSamplingPanel(Editor& editor);
void drawScenePanel(Editor& editor);

}  // namespace gb
