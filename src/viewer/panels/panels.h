// The sections of the side panel, one file each.
#pragma once

#include <imgui.h>
#include "scene/named_formulas.h"

#include "viewer/live/frame.h"
#include "viewer/model/editor.h"

namespace gb {

// What was asked for in it: a fit, and perhaps another formula first.
struct FitRequest {
  const NamedFormula* formula = nullptr;
};
std::optional<FitRequest> drawFormulaPanel(Editor& editor);
void drawChannelsPanel(Editor& editor);
void drawEscapeTimePanel(Editor& editor);
// `frame` gives the histogram, and may be null.
void drawTonePanel(Editor& editor, const Frame* frame);
void drawFinishPanel(Editor& editor);
void drawViewPanel(Editor& editor);
void drawSamplingPanel(Editor& editor);
void drawScenePanel(Editor& editor);

}  // namespace gb
