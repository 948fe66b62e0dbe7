#include "viewer/panels/panels.h"

namespace gb {

void drawCameraTab(Editor& editor) {
  editParameters(editor, {"view.center", "view.span", "view.rotation", "view.flip"});
  if (editor.draft.mode == Mode::kEscapeTime) return;
  drawHeading("Through four dimensions");
  editParameters(editor, {"view.tilt.zr_cr", "view.tilt.zi_ci", "view.tilt.zr_ci", "view.tilt.zi_cr"});
}

void drawViewButtons(Workspace& workspace) {
  drawHeading("Go");
  if (toggleButton("Fit", false, "Frame the subject (A).")) workspace.perform(Command::kFit);
  if (flowingButton("Reset", "Back to the view as it was opened (Home)."))
    workspace.perform(Command::kResetView);
  if (flowingButton("To a small Buddha", "Fly to the nearest small copy, for z^d + c (B)."))
    workspace.perform(Command::kSmallBuddha);
  if (flowingButton("Frame", "Show what an export will hold (F).", workspace.isOn(Command::kFrame)))
    workspace.perform(Command::kFrame);
}

}  // namespace gb
