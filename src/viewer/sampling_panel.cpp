#include <imgui.h>

#include "viewer/panels.h"
#include "viewer/widgets.h"

namespace gb {

void drawSamplingPanel(Editor& editor) {
  if (!ImGui::CollapsingHeader("Orbits and sampling")) return;
  if (editParameter(editor, "orbit.start")) editor.followFormulas();
  for (const char* path : {"orbit.escape_radius", "orbit.branch", "sampling.precision"})
    editParameter(editor, path);
  if (editor.draft.mode == Mode::kEscapeTime) return;
  for (const char* path : {"orbit.skip", "sampling.method", "sampling.region", "sampling.samples",
                           "sampling.seed", "sampling.mirror"})
    editParameter(editor, path);
}

}  // namespace gb
