#include <imgui.h>

#include "viewer/panels/panels.h"

namespace gb {

void drawEscapeLimits(Editor& editor) {
  drawHeading("Iterations");
  for (const char* path : {"escape_time.max_iterations", "escape_time.iterations_per_decade"})
    editParameter(editor, path);
}

void drawEscapeColors(Editor& editor) {
  drawHeading("Colours");
  for (const char* path : {"escape_time.coloring", "tone.palette", "escape_time.inside"})
    editParameter(editor, path);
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
