#include "viewer/panels/panels.h"

namespace gb {

void drawRenderTab(Editor& editor) {
  if (editor.draft.mode == Mode::kEscapeTime) {
    editParameters(editor, {"escape_time.supersample", "sampling.precision"});
  } else {
    editParameters(editor, {"sampling.samples", "tone.denoise", "image.supersample"});
    drawHeading("Which points are tried");
    editParameters(editor, {"sampling.method", "sampling.region", "sampling.seed", "sampling.mirror",
                            "sampling.precision"});
  }
  drawHeading("Saved with the scene");
  editParameters(editor, {"title", "image.width", "image.height", "image.dpi", "image.transparent"});
}

}  // namespace gb
