#include "scene/looks.h"
#include "viewer/panels/panels.h"
#include "viewer/widgets/tone_histogram.h"

namespace gb {
namespace {

void drawEscapeColors(Editor& editor) {
  drawHeading("Colours");
  editParameters(editor, {"escape_time.coloring", "tone.palette", "escape_time.inside"});
  const Coloring coloring = editor.draft.escapeTime.coloring;
  if (coloring == Coloring::kBands || coloring == Coloring::kCycle || coloring == Coloring::kRoot)
    editParameter(editor, "escape_time.period");
  if (coloring == Coloring::kCycle || coloring == Coloring::kIndex || coloring == Coloring::kRoot)
    editParameter(editor, "escape_time.offset");
  if (coloring == Coloring::kRanges) editParameter(editor, "escape_time.stops");
  editParameter(editor, "escape_time.relief");
  if (editor.draft.escapeTime.relief > 0) editParameter(editor, "escape_time.light_angle");
  editParameter(editor, "escape_time.outline");
}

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
    editParameters(editor, {"tone.exposure", "tone.white", "tone.black"});
  }
  if (densities) editParameter(editor, "tone.haze");
}

void drawFinishPanel(Editor& editor) {
  if (!beginFolded("Finish")) return;
  Scene& scene = editor.draft;
  if (editParameter(editor, "tone.blend")) useBlend(scene, scene.tone.blend);
  editParameters(editor, {"tone.background", "tone.saturation", "tone.glow"});
  if (scene.tone.glow > 0) editParameter(editor, "tone.glow_radius");
  editParameter(editor, "tone.dither");
}

}  // namespace

void drawColorTab(Editor& editor, const Frame* frame) {
  editor.draft.mode == Mode::kEscapeTime ? drawEscapeColors(editor) : drawChannelColors(editor);
  drawTonePanel(editor, frame);
  drawFinishPanel(editor);
}

}  // namespace gb
