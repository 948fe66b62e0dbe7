#include <fmt/format.h>

#include "animation/keyframing.h"
#include "base/text.h"
#include "viewer/timeline/timeline.h"
#include "viewer/widgets/slider.h"
#include "viewer/widgets/widgets.h"

namespace gb {
namespace {

// Starts a control that many heights of the font wide, with a word before it.
void flowingLabel(const char* label, float ems) {
  const float width = ems * ImGui::GetFontSize();
  flowOn(widthOfButton(label) + width);
  ImGui::AlignTextToFramePadding();
  ImGui::TextDisabled(" %s", label);
  ImGui::SameLine();
  ImGui::SetNextItemWidth(width);
}

bool removeButton(const char* name) { return iconButton(icon::kTrash, name, std::string(name) + "."); }

// These two return true if it is to be removed.
bool editSpin(Spin& spin) {
  const Range& range = parameterAt("animation.spin").range;
  const bool isRemoved = removeButton("Remove the spin");
  flowingLabel("Axis", 11);
  named("Axis", dragValues("axis", spin.axis, range, 0.01));
  flowingLabel("Turns", 4);
  named("Turns", dragValues("turns", {&spin.turns, 1}, range, 0.02));
  return isRemoved;
}

bool editPulse(Pulse& pulse) {
  const Slot slot(pulse.target);
  const bool isRemoved = removeButton("Remove the pulse");
  for (const auto& [name, band] : kNamedBands) {
    if (flowingButton(capitalised(name), fmt::format("From {} to {} Hz.", band[0], band[1]),
                      pulse.band == band))
      pulse.band = band;
  }
  flowingLabel("From", 4.6F);
  named("Lowest pitch",
        slide("##lowest", pulse.band[0], {0, pulse.band[1] - 1, 20, 16000, true}, {" Hz", 1, true}));
  flowingLabel("to", 4.6F);
  named("Highest pitch", slide("##highest", pulse.band[1],
                               {pulse.band[0] + 1, kHighestPitch, 20, 16000, true}, {" Hz", 1, true}));
  std::array amount{pulse.amount.real(), pulse.amount.imag()};
  const bool isComplex = slot.kind() == Slot::Kind::kComplex;
  flowingLabel("Adds", isComplex ? 8 : 5);
  const double step = roundStep(std::max(std::abs(pulse.amount), 1e-12) / 100);
  named("Amount", dragValues("amount", std::span(amount).first(isComplex ? 2 : 1), {-1e12, 1e12}, step,
                             {unitOf(slot.parameter()).sign, unitOf(slot.parameter()).factor}));
  showHelp("What is added where that band of the sound is at its loudest.");
  pulse.amount = {amount[0], amount[1]};
  flowingLabel("Fades over", 4.6F);
  named("Release", slide("##release", pulse.release, {0, 60, 0, 2}, {" s"}));
  return isRemoved;
}

void drawEases(KeyframeEditing& keyframes) {
  for (std::size_t index = 0; index < kEaseNames.size(); ++index) {
    const auto ease = static_cast<Ease>(index);
    const bool isOn = keyframes.selection.eased(ease).tracks() == keyframes.selection.tracks();
    if (flowingButton(fmt::format("{}###{}", capitalised(kEaseNames[index]), kEaseNames[index]),
                      "The way from each of them to the next.", isOn))
      keyframes.ease(ease);
  }
}

}  // namespace

void RowDetails::drawRepetition(KeyframeEditing& keyframes) {
  constexpr double kMostCopies = 2000;
  if (flowingButton("Repeat...", "Put copies after the selected keyframes.")) {
    repetition_ = keyframes.usualRepetition();
    ImGui::OpenPopup("repeat");
  }
  ImGui::SetNextWindowSize({18 * ImGui::GetFontSize(), 0});
  if (!ImGui::BeginPopup("repeat")) return;
  plainLabel("Every");
  if (named("Every", slide("##every", repetition_.period, {0.01, 3600, 0.05, 20, true}, {" s"})))
    repetition_.copies = keyframes.copiesToTheEnd(repetition_.period);
  plainLabel("Copies");
  repetition_.copies = std::min(repetition_.copies, kMostCopies);
  named("Copies", slide("##copies", repetition_.copies, {1, kMostCopies, 1, 100}, {.isWhole = true}));
  if (mainButton("Repeat")) {
    keyframes.repeat(repetition_);
    ImGui::CloseCurrentPopup();
  }
  ImGui::EndPopup();
}

void RowDetails::drawKeyframes(Workspace& workspace, const std::string& target) {
  KeyframeEditing& keyframes = workspace.keyframes;
  const bool isRemoved = removeButton("Remove the track");
  if (flowingButton("Select all", "Or drag a box around some keyframes, or Shift-click them (Ctrl+A)."))
    keyframes.selectAll();
  if (keyframes.canPaste() && flowingButton("Paste", "At the playhead (Ctrl+V).")) keyframes.paste();
  if (keyframes.selection.count() > 0) {
    if (flowingButton("Copy", "Ctrl+C, with the mouse over the timeline.")) keyframes.copy();
    drawRepetition(keyframes);
    if (flowingButton("Snap to frames", "Move each to the nearest frame.")) keyframes.snapToFrames();
    if (keyframes.hasBeats() && flowingButton("Snap to beats", "Move each to the nearest beat."))
      keyframes.snapToBeats();
    drawEases(keyframes);
    if (flowingButton("Delete", "Delete the selected keyframes (Delete).")) keyframes.remove();
  }
  if (isRemoved) removeKeyframes(workspace.editor.draft.animation, target, -HUGE_VAL, HUGE_VAL);
}

void RowDetails::drawSound(Workspace& workspace) {
  Animation& animation = workspace.editor.draft.animation;
  const Music& music = workspace.music;
  const Playhead& playhead = workspace.editor.playhead;
  if (removeButton("Remove the sound")) {
    animation.sound.clear();
    animation.pulses.clear();
    animation.soundStart = animation.tempo = animation.firstBeat = 0;
  }
  const std::shared_ptr<const Sound> sound = music.sound();
  if (!sound) return;
  flowingLabel("Start at", 5);
  named("animation.sound_start",
        slide("##start", animation.soundStart, {0, sound->seconds(), 0, sound->seconds()}, {" s"}));
  flowingLabel("Tempo", 5.5F);
  double tempo = music.beats().tempo;
  noteFact("tempo", fmt::format("{:.1f}", tempo));
  if (named("animation.tempo",
            slide("##tempo", tempo, {20, 1000, 50, 200}, {" bpm"}, tempo == 0 ? "No beats" : ""))) {
    animation.tempo = tempo;
    animation.firstBeat = bestFirstBeat(music.analysis()->onsets, tempo);
  }
  showHelp("If the beats were found wrongly, Ctrl-click to type the tempo, or tap it.\n\nanimation.tempo");
  flowingButton("Tap", "Tap this on each beat while the sound plays.");
  // The press is on the beat. The release is not.
  if (ImGui::IsItemActivated())
    tapper_.tap(animation, ImGui::GetTime(), playhead.plays ? std::optional(playhead.clock()) : std::nullopt);
  if (animation.tempo > 0 &&
      flowingButton("Find the beats", "Forget that tempo, and listen for the beats again."))
    animation.tempo = animation.firstBeat = 0;
  flowingSwitch(icon::with(icon::kMagnet, "Snap"), "Beats attract keyframes and the playhead.",
                workspace.keyframes.beatsAttract);
  if (flowingButton("Whole sound", "Make the animation as long as the rest of the sound."))
    lastAsLongAs(animation, *sound);
  if (workspace.keyframes.hasBeats() &&
      flowingButton("Loop on beats", "Start on a beat, last for whole bars, and loop."))
    loopOnBeats(animation, music.beats());
}

void RowDetails::draw(Workspace& workspace, TimelineRow row) {
  Animation& animation = workspace.editor.draft.animation;
  const auto index = static_cast<std::ptrdiff_t>(row.index);
  if (row.kind == TimelineRow::Kind::kSound) drawSound(workspace);
  if (row.kind == TimelineRow::Kind::kTrack)
    drawKeyframes(workspace, std::string(animation.tracks[row.index].target));
  if (row.kind == TimelineRow::Kind::kSpin && editSpin(animation.spins[row.index]))
    animation.spins.erase(animation.spins.begin() + index);
  if (row.kind == TimelineRow::Kind::kPulse && editPulse(animation.pulses[row.index]))
    animation.pulses.erase(animation.pulses.begin() + index);
}

}  // namespace gb
