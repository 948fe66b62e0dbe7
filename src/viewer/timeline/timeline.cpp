#include "viewer/timeline/timeline.h"

#include <fmt/format.h>

#include <utility>

#include "viewer/model/navigation.h"
#include "viewer/widgets/widgets.h"
#include "viewer/widgets/wording.h"

namespace gb {
namespace {

using Kind = TimelineRow::Kind;

std::size_t countOf(const Animation& animation, Kind kind) {
  const std::array counts{animation.sound.empty() ? std::size_t{0} : 1, animation.tracks.size(),
                          animation.spins.size(), animation.pulses.size()};
  return counts.at(static_cast<std::size_t>(kind));
}

std::string nameOf(const Animation& animation, TimelineRow row) {
  if (row.kind == Kind::kSound)
    return std::string(icon::kSound) + "  " + Path(animation.sound).filename().string();
  if (row.kind == Kind::kTrack) return labelOfTarget(animation.tracks[row.index].target);
  if (row.kind == Kind::kPulse)
    return std::string(icon::kSound) + "  " + labelOfTarget(animation.pulses[row.index].target);
  const std::array<std::string, 3>& targets = animation.spins[row.index].targets;
  const auto last = [](const std::string& target) { return target.substr(target.rfind('.') + 1); };
  return fmt::format("{}  {}, {}, {}", icon::kSpin, labelOfTarget(targets[0]), last(targets[1]),
                     last(targets[2]));
}

// Returns true when it is clicked. Below the top line it leaves room for the lane's scale.
bool drawRowName(const std::string& name, float width, float drop, bool isSelected) {
  const ImVec2 start = ImGui::GetCursorScreenPos();
  const bool clicked = named("name", ImGui::InvisibleButton("name", {width, ImGui::GetFontSize() + drop}));
  showHelp(name);
  const ImVec4 clip{start.x, start.y, start.x + width, ImGui::GetItemRectMax().y};
  ImGui::GetWindowDrawList()->AddText(nullptr, 0, {start.x, std::round(start.y + drop)},
                                      ImGui::GetColorU32(isSelected ? ImGuiCol_Text : ImGuiCol_TextDisabled),
                                      name.c_str(), nullptr, 0, &clip);
  ImGui::SameLine();
  return clicked;
}

}  // namespace

void Timeline::followAnimation(const Editor& editor) {
  const Animation& animation = editor.draft.animation;
  const TimelineRow before = selected_;
  const auto selectChanged = [&](const auto& now, const auto& then, Kind kind) {
    const auto changed = std::ranges::mismatch(now, then).in1;
    if (changed != now.end() && now.size() >= then.size())
      selected_ = {kind, static_cast<std::size_t>(changed - now.begin())};
  };
  if (animation.sound != seen_.sound) selected_ = {Kind::kSound, 0};
  selectChanged(animation.spins, seen_.spins, Kind::kSpin);
  selectChanged(animation.pulses, seen_.pulses, Kind::kPulse);
  selectChanged(animation.tracks, seen_.tracks, Kind::kTrack);
  for (const Kind kind : {Kind::kTrack, Kind::kPulse, Kind::kSpin, Kind::kSound}) {
    if (selected_.index >= countOf(animation, selected_.kind)) selected_ = {kind, 0};
  }
  scrollsToSelected_ = selected_ != before;

  const bool showedAll = axis_.length() >= seen_.duration || axis_ == TimeAxis{};
  axis_.show(axis_.start, showedAll ? animation.duration : axis_.length(), animation.duration);
  const double time = editor.playhead.time();
  if (std::exchange(seenTime_, time) != time && !axis_.shows(time) && !ImGui::IsAnyItemActive())
    axis_.show(time - 0.05 * axis_.length(), axis_.length(), animation.duration);
}

// Over the names, the wheel scrolls the rows instead.
void Timeline::followWheel(double duration) {
  const ImGuiIO& input = ImGui::GetIO();
  if (!ImGui::IsWindowHovered(ImGuiHoveredFlags_ChildWindows) ||
      input.MousePos.x < axis_.left - ImGui::GetFontSize() / 2)
    return;
  const double along = input.KeyShift ? input.MouseWheel + input.MouseWheelH : input.MouseWheelH;
  if (along != 0) axis_.show(axis_.start - 0.1 * along * axis_.length(), axis_.length(), duration);
  if (input.MouseWheel != 0 && !input.KeyShift)
    axis_.zoom(input.MousePos.x, std::pow(kZoomPerNotch, double{input.MouseWheel}), duration);
}

void Timeline::drawRow(Workspace& workspace, TimelineRow row, const std::string& name) {
  const Animation& animation = workspace.editor.draft.animation;
  const Lanes lanes(workspace.editor, workspace.keyframes, axis_);
  const ControlGroup group(name);
  const float em = ImGui::GetFontSize();
  const bool isSelected = row == selected_;
  const std::array drops{0.45F, isSelected ? 1.6F : 0, 0.0F, isSelected ? 1.0F : 0};
  if (drawRowName(nameOf(animation, row), std::max(1.0F, axis_.left - em - ImGui::GetCursorScreenPos().x),
                  em * drops.at(static_cast<std::size_t>(row.kind)), isSelected))
    selected_ = row;
  if (row.kind == Kind::kSound) lanes.drawSound(workspace.music, isSelected);
  if (row.kind == Kind::kTrack) tracks_.draw(lanes, animation.tracks[row.index], isSelected);
  if (row.kind == Kind::kSpin) lanes.drawSpin(animation.spins[row.index], isSelected);
  if (row.kind == Kind::kPulse) lanes.drawPulse(animation.pulses[row.index], isSelected);
  // Not at the press, or the lanes would change their heights under the hand.
  if (ImGui::IsItemDeactivated()) selected_ = row;
  if (isSelected && scrollsToSelected_ && row.kind != Kind::kSound) ImGui::SetScrollHereY(1);
}

void Timeline::drawRows(Workspace& workspace) {
  const Animation& animation = workspace.editor.draft.animation;
  if (!animation.moves())
    showNote(
        animation.sound.empty()
            ? "Click the diamond beside any control to give it a keyframe. Then move the playhead, and change the control."
            : "Right-click any number to let it follow the sound, or click the diamond beside it for a keyframe.");
  int number = 0;
  for (const Kind kind : {Kind::kTrack, Kind::kSpin, Kind::kPulse}) {
    for (std::size_t index = 0; index < countOf(animation, kind); ++index)
      drawRow(workspace, {kind, index}, fmt::format("row {}", number++));
  }
}

void Timeline::drawScrollBar(double duration) {
  const float em = ImGui::GetFontSize();
  const float width = axis_.right - axis_.left;
  ImGui::SetCursorScreenPos({axis_.left, ImGui::GetCursorScreenPos().y});
  named("scroll bar", ImGui::InvisibleButton("scroll bar", {width, 0.5F * em}));
  showHelp(
      "The wheel zooms the timeline. Drag here, or turn it with Shift, to scroll. Double-click to see all.");
  const TimeAxis whole{axis_.left, axis_.right, 0, duration};
  const double hand = whole.timeAt(ImGui::GetMousePos().x);
  if (ImGui::IsItemActivated() && !axis_.shows(hand))
    axis_.show(hand - axis_.length() / 2, axis_.length(), duration);
  if (ImGui::IsItemActive() && !ImGui::IsItemActivated())
    axis_.show(axis_.start + whole.secondsIn(ImGui::GetIO().MouseDelta.x), axis_.length(), duration);
  if (ImGui::IsItemHovered() && ImGui::IsMouseDoubleClicked(ImGuiMouseButton_Left))
    axis_.show(0, duration, duration);
  ImGui::GetWindowDrawList()->AddRectFilled(
      {whole.placeOf(axis_.start) - 1, ImGui::GetItemRectMin().y},
      {whole.placeOf(axis_.end) + 1, ImGui::GetItemRectMax().y},
      ImGui::GetColorU32(axis_.length() < duration ? ImGuiCol_ScrollbarGrabHovered : ImGuiCol_Header),
      ImGui::GetStyle().ScrollbarRounding);
  noteFact("timeline shows", fmt::format("{:g} {:g}", axis_.start, axis_.end));
}

void Timeline::draw(Workspace& workspace) {
  Editor& editor = workspace.editor;
  const Animation& animation = editor.draft.animation;
  const float em = ImGui::GetFontSize();
  workspace.isTimelineHovered = ImGui::IsWindowHovered(ImGuiHoveredFlags_ChildWindows);
  drawTransport(workspace);
  workspace.keyframes.selection.follow(animation);
  followAnimation(editor);
  axis_.left = ImGui::GetWindowPos().x + std::min(11 * em, 0.3F * ImGui::GetWindowWidth());
  axis_.right = std::max(axis_.left + em, ImGui::GetWindowPos().x + ImGui::GetWindowWidth() - 2.2F * em);
  followWheel(animation.duration);
  const Lanes lanes(editor, workspace.keyframes, axis_);
  tracks_.followHand(lanes);

  ImGui::PushStyleVar(ImGuiStyleVar_ItemSpacing, {ImGui::GetStyle().ItemSpacing.x, std::round(em / 5)});
  ImGui::Text("%.2f s", editor.playhead.time());
  if (axis_.left - ImGui::GetWindowPos().x > 9 * em) {
    ImGui::SameLine(4.6F * em);
    ImGui::TextDisabled("frame %.0f", editor.playhead.time() * animation.fps);
  }
  ImGui::SameLine();
  lanes.drawRuler();
  if (!animation.sound.empty()) drawRow(workspace, {Kind::kSound, 0}, "sound");
  const bool isOverLanes = ImGui::GetMousePos().x >= axis_.left - em / 2;
  ImGui::BeginChild("rows", {0, std::max(em, ImGui::GetContentRegionAvail().y - detailsHeight_)}, {},
                    isOverLanes ? ImGuiWindowFlags_NoScrollWithMouse : ImGuiWindowFlags_None);
  drawRows(workspace);
  ImGui::EndChild();
  const float top = ImGui::GetItemRectMax().y;
  drawScrollBar(animation.duration);
  ImGui::PopStyleVar();
  ImGui::BeginGroup();
  if (selected_.index < countOf(animation, selected_.kind)) details_.draw(workspace, selected_);
  ImGui::EndGroup();
  detailsHeight_ = ImGui::GetItemRectMax().y - top;
  noteFact("selected keyframes", std::to_string(workspace.keyframes.selection.count()));
  seen_ = animation;
}

}  // namespace gb
