#include "viewer/widgets/animating.h"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "animation/keyframing.h"
#include "base/platform.h"
#include "scene/numbers.h"
#include "viewer/model/beat_editing.h"
#include "viewer/widgets/slider.h"
#include "viewer/widgets/widgets.h"

namespace gb {
namespace {

// Large enough to see at once, and small enough to keep the picture what it was.
double usualAmount(const Scene& scene, const Slot& slot) {
  const Range& range = slot.parameter().range;
  const double value = slot.read(scene)[0].rounded();
  if (slot.name() == "view.span") return -0.15 * value;
  if (slot.kind() == Slot::Kind::kComplex) return 40 * stepInPlane(scene.view).rounded();
  if (range.logarithmic && value > 0) return 0.5 * value;
  if (unitOf(slot.parameter()).sign == "°") return 10;
  const double amount = 0.15 * (range.usualGreatest - range.usualLeast);
  return value + amount > range.greatest ? -amount : amount;
}

void follow(Editor& editor, const Slot& slot, const SoundBand& band) {
  std::vector<Pulse>& pulses = editor.draft.animation.pulses;
  const auto own = std::ranges::find(pulses, slot.name(), &Pulse::target);
  if (own != pulses.end()) {
    own->band = band;
  } else {
    pulses.push_back({slot.name(), band, parseReal(fmt::format("{:.2g}", usualAmount(editor.draft, slot)))});
  }
  editor.playhead.plays = !editor.draft.animation.sound.empty();
}

void drawNumberMenu(Editor& editor, const Slot& slot) {
  Animation& animation = editor.draft.animation;
  const auto own = std::ranges::find(animation.pulses, slot.name(), &Pulse::target);
  const std::optional<SoundBand> present =
      own != animation.pulses.end() ? std::optional(own->band) : std::nullopt;
  const auto offer = [&](const std::string& label, bool isOn) {
    return named(label, ImGui::MenuItem(label.c_str(), nullptr, isOn));
  };
  if (animation.sound.empty()) ImGui::TextDisabled("Drop a sound on the window, and this can follow it.");
  for (const auto& [name, band] : kNamedBands) {
    if (offer(fmt::format("Follow the {}", name), present == band)) follow(editor, slot, band);
  }
  const bool isOwn = present && std::ranges::count(kNamedBands, *present, &NamedBand::band) == 0;
  if (offer("Follow a band of my own", isOwn) && !isOwn) follow(editor, slot, {200, 800});
  showHelp("Then set its frequencies below the timeline.");
  if (present && offer("Stop following", false))
    std::erase_if(animation.pulses, [&](const Pulse& pulse) { return pulse.target == slot.name(); });
}

}  // namespace

void offerNumberMenu(Editor& editor, const std::vector<std::string>& targets, ImVec2 least, ImVec2 greatest) {
  constexpr std::size_t kMostSideBySide = 4;
  if (isInBrowser() || targets.empty() || targets.size() > kMostSideBySide) return;
  ImGuiStorage& storage = *ImGui::GetStateStorage();
  const ImGuiID chosen = ImGui::GetID("number's entry");
  const auto slotChosen = [&] {
    return Slot(targets[std::min(static_cast<std::size_t>(storage.GetInt(chosen)), targets.size() - 1)]);
  };
  if (ImGui::IsMouseReleased(ImGuiMouseButton_Right) && ImGui::IsMouseHoveringRect(least, greatest) &&
      ImGui::IsWindowHovered(ImGuiHoveredFlags_AllowWhenBlockedByPopup)) {
    storage.SetInt(chosen, static_cast<int>((ImGui::GetMousePos().x - least.x) / (greatest.x - least.x) *
                                            static_cast<float>(targets.size())));
    if (slotChosen().kind() != Slot::Kind::kColor) ImGui::OpenPopup("number");
  }
  if (!ImGui::BeginPopup("number")) return;
  drawNumberMenu(editor, slotChosen());
  ImGui::EndPopup();
}

void drawDiamond(ImVec2 middle, ImU32 color, bool filled) {
  const float radius = 0.33F * ImGui::GetFontSize();
  ImDrawList& canvas = *ImGui::GetWindowDrawList();
  filled ? canvas.AddNgonFilled(middle, radius + 0.5F, color, 4)
         : canvas.AddNgon(middle, radius, color, 4, 1.2F);
}

void drawKeyframeButton(Editor& editor, const std::vector<std::string>& targets) {
  constexpr std::size_t kMostTargets = 64;
  const float em = ImGui::GetFontSize();
  if (targets.empty() || targets.size() > kMostTargets) return ImGui::Dummy({em, 0});
  Animation& animation = editor.draft.animation;
  const double time = editor.playhead.time();
  const bool hasKeyframe = std::ranges::all_of(
      targets, [&](const std::string& target) { return findKeyframeAt(animation, target, time) != nullptr; });
  const bool hasTrack = std::ranges::any_of(
      targets, [&](const std::string& target) { return animation.findTrack(target) != nullptr; });
  if (named("keyframe", ImGui::InvisibleButton("keyframe", {em, ImGui::GetFrameHeight()}))) {
    for (const std::string& target : targets)
      hasKeyframe ? removeKeyframes(animation, target, time, time)
                  : setKeyframe(animation, target, time, Slot(target).read(editor.draft));
  }
  const ImVec2 corner = ImGui::GetItemRectMin();
  const ImU32 idle = ImGui::IsItemHovered() ? ImGui::GetColorU32(ImGuiCol_Text)
                                            : ImGui::GetColorU32(ImGuiCol_TextDisabled, 0.55F);
  drawDiamond({corner.x + em / 2, corner.y + ImGui::GetFrameHeight() / 2}, hasTrack ? kKeyframeColor : idle,
              hasKeyframe);
  showHelp(hasKeyframe
               ? "Remove the keyframe at the playhead."
               : "Animate this: set a keyframe at the playhead. After that, each change sets a keyframe.");
}

}  // namespace gb
