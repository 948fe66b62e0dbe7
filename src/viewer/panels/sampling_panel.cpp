#include <imgui.h>

#include "viewer/panels/panels.h"
#include "viewer/widgets/widgets.h"

namespace gb {

void drawSamplingPanel(Editor& editor) {
  if (!beginSection("Orbits and sampling", false)) return;
  if (editParameter(editor, "orbit.start")) editor.followFormulas();
  for (const char* path : {"orbit.escape_radius", "orbit.converge", "orbit.branch", "sampling.precision"})
    editParameter(editor, path);
  if (editor.draft.mode == Mode::kEscapeTime) return;
  for (const char* path : {"orbit.skip", "sampling.method", "sampling.region", "sampling.samples",
                           "sampling.seed", "sampling.mirror"})
    editParameter(editor, path);
}

}  // namespace gb
