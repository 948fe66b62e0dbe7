// The sections of the side panel, one file each.
#pragma once

#include "viewer/editor.h"

namespace gb {

void drawFormulaPanel(Editor& editor);
void drawChannelsPanel(Editor& editor);
void drawEscapeTimePanel(Editor& editor);
void drawTonePanel(Editor& editor);
void drawViewPanel(Editor& editor);
void drawSamplingPanel(Editor& editor);

}  // namespace gb
