#include <imgui.h>

#include "viewer/panels/panels.h"
#include "viewer/widgets/widgets.h"

namespace gb {

void drawEscapeTimePanel(Editor& editor) {
  if (!beginSection("Escape time", true)) return;
  for (const char* path : {"escape_time.max_iterations", "escape_time.iterations_per_decade",
                           "escape_time.supersample", "escape_time.inside", "escape_time.coloring"}) {
    editParameter(editor, path);
  }
  const Coloring coloring = editor.draft.escapeTime.coloring;
  if (coloring == Coloring::kBands || coloring == Coloring::kCycle || coloring == Coloring::kRoot)
    editParameter(editor, "escape_time.period");
  if (coloring == Coloring::kCycle || coloring == Coloring::kIndex || coloring == Coloring::kRoot)
    editParameter(editor, "escape_time.offset");
  if (coloring == Coloring::kRanges) editParameter(editor, "escape_time.stops");
  editParameter(editor, "escape_time.relief");
  if (editor.draft.escapeTime.relief > 0) editParameter(editor, "escape_time.light_angle");
  editParameter(editor, "escape_time.outline");
}

}  // namespace gb
