#include "scene/looks.h"
#include "viewer/panels/panels.h"

namespace gb {

void drawFinishPanel(Editor& editor) {
  if (!beginFolded("Finish")) return;
  Scene& scene = editor.draft;
  if (editParameter(editor, "tone.blend")) useBlend(scene, scene.tone.blend);
  for (const char* path : {"tone.background", "tone.saturation", "tone.glow"}) editParameter(editor, path);
  if (scene.tone.glow > 0) editParameter(editor, "tone.glow_radius");
  editParameter(editor, "tone.dither");
}

}  // namespace gb
