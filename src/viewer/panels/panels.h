// The sections of the side panel, one file each.
#pragma once

#include <imgui.h>

#include "viewer/live/frame.h"
#include "viewer/model/editor.h"

namespace gb {

void drawFormulaPanel(Editor& editor);
void drawChannelsPanel(Editor& editor);
void drawEscapeTimePanel(Editor& editor);
// `frame` gives the histogram, and may be null.
void drawTonePanel(Editor& editor, const Frame* frame);
void drawFinishPanel(Editor& editor);
void drawViewPanel(Editor& editor);
void drawSamplingPanel(Editor& editor);
void drawScenePanel(Editor& editor);

}  // namespace gb
