#include <imgui.h>

#include "viewer/panels/panels.h"

namespace gb {

void drawOrbitPanel(Editor& editor) {
  if (!beginFolded("Start and escape")) return;
  if (editParameter(editor, "orbit.start")) editor.followFormulas();
  for (const char* path : {"orbit.escape_radius", "orbit.converge", "orbit.branch"})
    editParameter(editor, path);
  if (editor.draft.mode != Mode::kEscapeTime) editParameter(editor, "orbit.skip");
}

void drawSamplingPanel(Editor& editor) {
  if (editor.draft.mode == Mode::kEscapeTime) {
    for (const char* path : {"escape_time.supersample", "sampling.precision"}) editParameter(editor, path);
    return;
  }
  for (const char* path : {"sampling.samples", "tone.denoise", "image.supersample"})
    editParameter(editor, path);
  drawHeading("Which points are tried");
  for (const char* path :
       {"sampling.method", "sampling.region", "sampling.seed", "sampling.mirror", "sampling.precision"})
    editParameter(editor, path);
}

}  // namespace gb
