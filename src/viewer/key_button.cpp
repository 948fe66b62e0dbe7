#include "viewer/key_button.h"

#include <algorithm>

#include "animation/keying.h"
#include "viewer/widgets.h"

namespace gb {

void drawDiamond(ImVec2 middle, ImU32 color, bool filled) {
  const float radius = 0.33F * ImGui::GetFontSize();
  ImDrawList& canvas = *ImGui::GetWindowDrawList();
  filled ? canvas.AddNgonFilled(middle, radius + 0.5F, color, 4)
         : canvas.AddNgon(middle, radius, color, 4, 1.2F);
}

void drawKeyButton(Editor& editor, const std::vector<std::string>& targets) {
  constexpr std::size_t kMostTargets = 64;
  if (targets.empty() || targets.size() > kMostTargets) return;
  Animation& animation = editor.draft.animation;
  const double time = editor.playhead.time();
  const bool hasKey = std::ranges::all_of(
      targets, [&](const std::string& target) { return findKeyAt(animation, target, time) != nullptr; });
  const bool hasTrack = std::ranges::any_of(
      targets, [&](const std::string& target) { return animation.findTrack(target) != nullptr; });
  const float em = ImGui::GetFontSize();
  ImGui::SameLine((kLabelEms - 1.1F) * em);
  if (ImGui::InvisibleButton("key", {em, ImGui::GetFrameHeight()})) {
    for (const std::string& target : targets)
      hasKey ? removeKeys(animation, target, time, time)
             : setKey(animation, target, time, Slot(target).read(editor.draft));
  }
  const ImVec2 corner = ImGui::GetItemRectMin();
  const ImU32 idle = ImGui::IsItemHovered() ? ImGui::GetColorU32(ImGuiCol_Text)
                                            : ImGui::GetColorU32(ImGuiCol_TextDisabled, 0.55F);
  drawDiamond({corner.x + em / 2, corner.y + ImGui::GetFrameHeight() / 2}, hasTrack ? kKeyColor : idle,
              hasKey);
  showHelp(hasKey ? "Remove the key at the playhead."
                  : "Animate this: set a key at the playhead. After that, each change sets a key.");
}

}  // namespace gb
