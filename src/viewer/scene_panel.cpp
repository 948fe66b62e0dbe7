#include "viewer/panels.h"
#include "viewer/widgets.h"

namespace gb {

void drawScenePanel(Editor& editor) {
  if (!ImGui::CollapsingHeader("Title and export size")) return;
  for (const char* path : {"title", "image.width", "image.height"}) editParameter(editor, path);
}

}  // namespace gb
