#include <imgui.h>

#include "viewer/panels/panels.h"
#include "viewer/widgets/tone_histogram.h"

namespace gb {

// Only the controls that the mode and the curve listen to are shown.
void drawTonePanel(Editor& editor, const Frame* frame) {
  drawHeading("Tone");
  editParameter(editor, "tone.curve");
  const bool densities = editor.draft.mode != Mode::kEscapeTime;
  const Curve curve = editor.draft.tone.curve;
  if (curve == Curve::kPower) editParameter(editor, "tone.gamma");
  if (curve == Curve::kLog || curve == Curve::kLogCounts) {
    editParameter(editor, densities && curve == Curve::kLogCounts ? "tone.counts" : "tone.strength");
  }
  if (densities && curve != Curve::kLogCounts && curve != Curve::kEqualize) {
    if (frame != nullptr) drawToneHistogram(editor.draft, *frame);
    for (const char* path : {"tone.exposure", "tone.white", "tone.black"}) editParameter(editor, path);
  }
  if (densities) editParameter(editor, "tone.haze");
}

}  // namespace gb
