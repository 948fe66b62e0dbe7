#include "viewer/widgets/keyframe_button.h"

#include <algorithm>

#include "animation/keyframing.h"
#include "viewer/widgets/widgets.h"

namespace gb {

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
