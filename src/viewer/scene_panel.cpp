#include "viewer/panels.h"
#include "viewer/widgets.h"

namespace gb {

void drawScenePanel(Editor& editor) {
  if (!ImGui::CollapsingHeader("Title and export size")) return;
  for (const char* path : {"title", "image.width", "image.height"}) editParameter(editor, path);
  if (ImGui::TreeNodeEx("Animation (stored, not played)", ImGuiTreeNodeFlags_NoTreePushOnOpen)) {
    for (const char* path : {"animation.duration", "animation.fps", "animation.loop", "animation.shutter"})
      editParameter(editor, path);
  }
}

}  // namespace gb
