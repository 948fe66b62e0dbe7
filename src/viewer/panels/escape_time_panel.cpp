#include <imgui.h>

#include "viewer/panels/panels.h"
#include "viewer/widgets/widgets.h"

namespace gb {

void drawEscapeTimePanel(Editor& editor) {
  if (!beginSection("Escape time", true)) return;
  for (const char* path : {"escape_time.max_iterations", "escape_time.supersample", "escape_time.inside",
                           "escape_time.coloring"}) {
    editParameter(editor, path);
  }
  if (editor.draft.escapeTime.coloring == Coloring::kBands) editParameter(editor, "escape_time.period");
  if (editor.draft.escapeTime.coloring == Coloring::kRanges) editParameter(editor, "escape_time.stops");
}

}  // namespace gb
