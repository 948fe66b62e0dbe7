#include "viewer/panels/panels.h"

namespace gb {

void drawScenePanel(Editor& editor) {
  drawHeading("Saved with the scene");
  for (const char* path : {"title", "image.width", "image.height", "image.dpi", "image.transparent"})
    editParameter(editor, path);
}

}  // namespace gb
