#include "viewer/panels/panels.h"
#include "viewer/widgets/widgets.h"

namespace gb {

void drawScenePanel(Editor& editor) {
  if (!beginSection("Title and export size", false)) return;
  for (const char* path : {"title", "image.width", "image.height", "image.dpi", "image.transparent"})
    editParameter(editor, path);
}

}  // namespace gb
