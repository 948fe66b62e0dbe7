#include "viewer/panels/timeline.h"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include "animation/keyframing.h"
#include "viewer/imgui_versions.h"
#include "viewer/widgets/slider.h"
#include "viewer/widgets/widgets.h"

namespace gb {
namespace {

constexpr float kRowNameEms = 12;

void drawClockSettings(Editor& editor) {
  if (toggleButton("Length...", false, "The duration, the frame rate, looping and motion blur.", 0))
    ImGui::OpenPopup("clock");
  ImGui::SetNextWindowSize({20 * ImGui::GetFontSize(), 0});
  if (!ImGui::BeginPopup("clock")) return;
  for (const char* path : {"animation.duration", "animation.fps", "animation.loop", "animation.shutter"})
    editParameter(editor, path);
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

void drawTransport(Workspace& workspace) {
  Playhead& playhead = workspace.editor.playhead;
  const auto offer = [&](const char* label, bool on, std::string_view help, float ems,
                         const std::function<void()>& action) {
    if (toggleButton(label, on, help, ems * ImGui::GetFontSize())) workspace.attempt(action);
    ImGui::SameLine();
  };
  offer(playhead.plays ? "Stop" : "Play", playhead.plays, "Play round and round, at preview quality (P).",
        3.5F, [&] { workspace.perform(Command::kPlay); });
  offer("Record my moves", playhead.recordsMoves,
        "While this is on, whatever you change gets keyframes. Play as well, to record a performance.", 0,
        [&] { playhead.recordsMoves = !playhead.recordsMoves; });
  offer("Add a spin", false, "Turn the first three coefficients as a vector.", 0,
        [&] { addSpin(workspace.editor); });
  drawClockSettings(workspace.editor);
  ImGui::SameLine();
  offer("Record...", false, "Write a video or frames, at any size (Ctrl+R).", 0,
        [&] { workspace.perform(Command::kRecord); });
  ImGui::NewLine();
}

bool drawRowName(const std::string& name, bool isSelected) {
  const ImVec2 start = ImGui::GetCursorScreenPos();
  const ImVec2 size{(kRowNameEms - 1) * ImGui::GetFontSize(), ImGui::GetFontSize()};
  const bool clicked = ImGui::InvisibleButton("name", size);
  showHelp(name);
  std::string brief = name;
  for (std::size_t place = 0; (place = brief.find("coefficients.")) != std::string::npos;)
    brief.erase(place, std::string_view("coefficients.").size());
  const ImVec4 clip{start.x, start.y, start.x + size.x, start.y + size.y};
  ImGui::GetWindowDrawList()->AddText(nullptr, 0, start,
                                      ImGui::GetColorU32(isSelected ? ImGuiCol_Text : ImGuiCol_TextDisabled),
                                      brief.c_str(), nullptr, 0, &clip);
  ImGui::SameLine();
  return clicked;
}

void editKeyframe(Editor& editor, const std::string& target) {
  Animation& animation = editor.draft.animation;
  const double time = editor.playhead.time();
  if (button("Remove the track")) return removeKeyframes(animation, target, -HUGE_VAL, HUGE_VAL);
  ImGui::SameLine(kRowNameEms * ImGui::GetFontSize());
  Keyframe* keyframe = editor.playhead.plays ? nullptr : findKeyframeAt(animation, target, time);
  if (keyframe == nullptr)
    return ImGui::TextDisabled("Click a keyframe to ease or delete it, and drag it to move it.");
  for (std::size_t ease = 0; ease < easeNames().size(); ++ease) {
    if (toggleButton(easeNames()[ease].c_str(), keyframe->ease == static_cast<Ease>(ease),
                     "The way from this keyframe to the next.", 0))
      keyframe->ease = static_cast<Ease>(ease);
    ImGui::SameLine();
  }
  const bool pressed = !ImGui::GetIO().WantTextInput &&
                       ImGui::IsWindowFocused(ImGuiFocusedFlags_ChildWindows) &&
                       isKeyPressed(ImGuiKey_Delete, false);
  if (button("Delete the keyframe") || pressed) removeKeyframes(animation, target, time, time);
}

// Returns true if it is to be removed.
bool editSpin(Spin& spin) {
  const float em = ImGui::GetFontSize();
  const Range& range = parameterAt("animation.spin").range;
  const bool removed = button("Remove the spin");
  ImGui::SameLine(kRowNameEms * em);
  ImGui::SetNextItemWidth(11 * em);
  dragValues("Axis", spin.axis, range, 0.01, "%.2f");
  ImGui::SameLine(0, em);
  ImGui::SetNextItemWidth(4 * em);
  dragValues("Turns", {&spin.turns, 1}, range, 0.02, "%.2f");
  return removed;
}

}  // namespace

void Timeline::drawRows(Editor& editor, const TimeAxis& axis) {
  const Animation& animation = editor.draft.animation;
  const std::size_t tracks = animation.tracks.size();
  if (!animation.moves())
    ImGui::TextWrapped(
        "Click the diamond beside any control to give it a keyframe. Then move the playhead, and change the control.");
  // The track that was last given a keyframe comes into view.
  const auto changed = std::ranges::mismatch(animation.tracks, seen_.tracks).in1;
  const bool follows = changed != animation.tracks.end() && tracks >= seen_.tracks.size();
  if (follows) selected_ = static_cast<std::size_t>(changed - animation.tracks.begin());
  const std::size_t selected = selected_ =
      std::min(selected_, tracks + animation.spins.size() - (animation.moves() ? 1 : 0));
  for (std::size_t row = 0; row < tracks + animation.spins.size(); ++row) {
    const ControlGroup group(fmt::format("row {}", row));
    const bool isSelected = row == selected;
    const bool isNamed = drawRowName(
        row < tracks ? animation.tracks[row].target
                     : fmt::format("spin of {}", fmt::join(animation.spins[row - tracks].targets, ", ")),
        isSelected);
    const bool clicked = row < tracks
                             ? drawTrackLane(editor, row, axis, isSelected)
                             : drawSpinLane(editor.playhead, animation.spins[row - tracks], axis, isSelected);
    if (isNamed || clicked) selected_ = row;
    if (follows && isSelected) ImGui::SetScrollHereY();
  }
}

void Timeline::drawSelection(Editor& editor) const {
  Animation& animation = editor.draft.animation;
  if (selected_ < animation.tracks.size())
    return editKeyframe(editor, std::string(animation.tracks[selected_].target));
  const std::size_t spin = selected_ - animation.tracks.size();
  if (spin < animation.spins.size() && editSpin(animation.spins[spin]))
    animation.spins.erase(animation.spins.begin() + static_cast<std::ptrdiff_t>(spin));
}

void Timeline::draw(Workspace& workspace) {
  Editor& editor = workspace.editor;
  const Animation& animation = editor.draft.animation;
  const float em = ImGui::GetFontSize();
  drawTransport(workspace);
  const float left = ImGui::GetWindowPos().x + (kRowNameEms + 0.5F) * em;
  const TimeAxis axis{left,
                      std::max(left + em, ImGui::GetWindowPos().x + ImGui::GetWindowWidth() - 2.2F * em),
                      animation.duration, animation.fps};
  ImGui::Text("%.2f s, frame %.0f", editor.playhead.time(), editor.playhead.time() * animation.fps);
  ImGui::SameLine();
  drawRuler(editor.playhead, axis);
  ImGui::BeginChild("rows", {0, -ImGui::GetFrameHeightWithSpacing()});
  drawRows(editor, axis);
  ImGui::EndChild();
  drawSelection(editor);
  seen_ = animation;
}

}  // namespace gb
