#include <imgui.h>

#include "viewer/panels/panels.h"
#include "viewer/widgets/widgets.h"

namespace gb {

void drawViewPanel(Editor& editor) {
  if (!beginSection("View", false)) return;
  for (const char* path : {"view.center", "view.span", "view.rotation", "view.flip"})
    editParameter(editor, path);
  if (editor.draft.mode == Mode::kEscapeTime) return;
  for (const char* path : {"view.tilt.zr_cr", "view.tilt.zi_ci", "view.tilt.zr_ci", "view.tilt.zi_cr"})
    editParameter(editor, path);
}

}  // namespace gb
