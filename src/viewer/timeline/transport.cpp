#include <fmt/format.h>

#include "animation/keyframing.h"
#include "viewer/timeline/timeline.h"
#include "viewer/widgets/parameter_row.h"
#include "viewer/widgets/wording.h"

namespace gb {
namespace {

void drawClockSettings(Editor& editor) {
  const Animation& animation = editor.draft.animation;
  const std::string text = fmt::format("{}, {}", describeNumber(animation.duration, {" s"}),
                                       describeNumber(animation.fps, {" fps"}));
  if (flowingButton(icon::with(icon::kClock, text, "Length..."),
                    "The length, the frame rate and motion blur."))
    ImGui::OpenPopup("clock");
  ImGui::SetNextWindowSize({20 * ImGui::GetFontSize(), 0});
  if (!ImGui::BeginPopup("clock")) return;
  editParameters(editor, {"animation.duration", "animation.fps", "animation.shutter"});
  ImGui::EndPopup();
}

void addSpin(Editor& editor) {
  const std::vector<Spin> spins = coefficientSpins(editor.valid());
  if (spins.empty())
    throw InputError(
        "A spin turns three coefficients, and this formula has fewer. Try p*w^3 + q*w^2 + r*w + c.");
  Animation& animation = editor.draft.animation;
  animation.loop = animation.loop || !animation.moves();
  animation.spins.insert(animation.spins.end(), spins.begin(), spins.end());
  editor.playhead.plays = true;
}

}  // namespace

void drawTransport(Workspace& workspace) {
  Editor& editor = workspace.editor;
  Playhead& playhead = editor.playhead;
  const float gap = ImGui::GetFontSize() / 8;
  if (iconButton(icon::kStart, "To the start", "Go to the start.")) playhead.jumpTo(0);
  ImGui::SameLine(0, gap);
  if (iconButton(icon::kBack, "Frame back", "One frame back (Left). Down goes to the keyframe before."))
    workspace.keyframes.stepFrames(-1);
  ImGui::SameLine(0, gap);
  if (toggleButton(playhead.plays ? icon::with(icon::kPause, "Stop") : icon::with(icon::kPlay, "Play"),
                   playhead.plays, "Play round and round, at preview quality (P).",
                   {4.2F * ImGui::GetFontSize(), 0}))
    workspace.perform(Command::kPlay);
  ImGui::SameLine(0, gap);
  if (iconButton(icon::kForward, "Frame on", "One frame on (Right). Up goes to the next keyframe."))
    workspace.keyframes.stepFrames(1);

  flowingSwitch(icon::with(icon::kLoop, "Loop"),
                "Lead the last keyframes back to the first, so that the video has no jump.\n\nanimation.loop",
                editor.draft.animation.loop);
  drawClockSettings(editor);
  flowingSwitch(
      icon::with(icon::kDot, "Record my moves"),
      "While this is on, whatever you change gets keyframes. Play as well, to record a performance.",
      playhead.recordsMoves);
  if (flowingButton(icon::with(icon::kSpin, "Add a spin"), "Turn the first three coefficients as a vector."))
    workspace.attempt([&] { addSpin(editor); });
  if (isOffered(Command::kSound) &&
      flowingButton(icon::with(icon::kSound, "Sound..."),
                    "Choose music to move to. Dropping a file on the window does the same."))
    workspace.perform(Command::kSound);
  if (flowingButton(icon::with(icon::kVideo, "Record..."),
                    isInBrowser() ? "Save it as a GIF." : "Write a video or frames, at any size (Ctrl+R).",
                    true))
    workspace.perform(Command::kRecord);
}

}  // namespace gb
