#include "viewer/panels/looks_panel.h"

#include "scene/looks.h"
#include "viewer/imgui_versions.h"
#include "viewer/live/framing.h"
#include "viewer/widgets/widgets.h"

namespace gb {

// While the picture moves they follow only now and then, so that it keeps its pace.
void LooksPanel::refresh(const Scene& scene, const std::shared_ptr<const Frame>& frame) {
  constexpr double kSecondsBetween = 0.7;
  if (!frame || (frame == frame_.lock() && scene == scene_)) return;
  const bool hasSettled = !frame->isPreview() && frame->progress.share >= 1 && !ImGui::IsAnyItemActive();
  if (!hasSettled && !textures_.empty() && age_.seconds() < kSecondsBetween) return;
  frame_ = frame;
  scene_ = scene;
  age_ = {};
  const Frame sketch = sketchOf(*frame);
  size_ = sketch.scene.image;
  while (textures_.size() < looks().size()) textures_.push_back(makePictureTexture());
  for (std::size_t index = 0; index < looks().size(); ++index) {
    Scene look = sketch.withLook(scene);
    looks()[index].applyTo(look);
    fillTexture(textures_[index], pictureOfSketch(sketch, look));
  }
}

// The middle square of it, over the last item.
void LooksPanel::drawThumbnail(std::size_t index, float side) const {
  if (textures_.empty()) return;
  const ImVec2 margin{static_cast<float>(1 - size_.shorterSide() / static_cast<double>(size_.width)) / 2,
                      static_cast<float>(1 - size_.shorterSide() / static_cast<double>(size_.height)) / 2};
  const ImVec2 corner = ImGui::GetItemRectMin();
  ImGui::GetWindowDrawList()->AddImage(textureIdOf(textures_[index].name()), corner,
                                       {corner.x + side, corner.y + side}, margin,
                                       {1 - margin.x, 1 - margin.y});
}

void LooksPanel::draw(Editor& editor, const std::shared_ptr<const Frame>& frame) {
  constexpr std::size_t kInARow = 7;
  constexpr float kGap = 2;
  const float side = std::floor((ImGui::GetContentRegionAvail().x + kGap) / kInARow - kGap);
  if (ImGui::IsRectVisible({side, 2 * side})) refresh(editor.still(), frame);
  const ControlGroup group("look");
  ImGui::PushStyleVar(ImGuiStyleVar_ItemSpacing, {kGap, kGap});
  for (std::size_t index = 0; index < looks().size(); ++index) {
    const Look& look = looks()[index];
    if (index % kInARow != 0) ImGui::SameLine();
    if (named(look.name, ImGui::InvisibleButton(look.name, {side, side}))) look.applyTo(editor.draft);
    drawThumbnail(index, side);
    if (!ImGui::IsItemHovered()) continue;
    ImGui::GetWindowDrawList()->AddRect(ImGui::GetItemRectMin(), ImGui::GetItemRectMax(),
                                        ImGui::GetColorU32(ImGuiCol_CheckMark), 0, 0, 2);
    ImGui::BeginTooltip();
    ImGui::Dummy({3 * side, 3 * side});
    drawThumbnail(index, 3 * side);
    ImGui::TextUnformatted(look.name);
    ImGui::EndTooltip();
  }
  ImGui::PopStyleVar();
  ImGui::Spacing();
}

}  // namespace gb
