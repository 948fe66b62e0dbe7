#include "scene/looks.h"
#include "viewer/panels/panels.h"
#include "viewer/widgets/widgets.h"

namespace gb {

void drawFinishPanel(Editor& editor) {
  if (!beginSection("Finish", false)) return;
  Scene& scene = editor.draft;
  if (editParameter(editor, "tone.blend")) useBlend(scene, scene.tone.blend);
  for (const char* path : {"tone.background", "tone.saturation", "tone.glow"}) editParameter(editor, path);
  if (scene.tone.glow > 0) editParameter(editor, "tone.glow_radius");
  editParameter(editor, "tone.dither");
  if (scene.mode != Mode::kEscapeTime) editParameter(editor, "image.supersample");
}

}  // namespace gb
