#include "viewer/panels/canvas.h"

#include <imgui.h>

#include <algorithm>
#include <cmath>
#include <glm/common.hpp>
#include <glm/geometric.hpp>

#include "plan/single_orbit.h"
#include "viewer/model/navigation.h"
#include "viewer/widgets/control_map.h"

namespace gb {
namespace {

glm::dvec2 toGlm(ImVec2 vector) { return {vector.x, vector.y}; }
ImVec2 toImGui(glm::dvec2 vector) { return {static_cast<float>(vector.x), static_cast<float>(vector.y)}; }

}  // namespace

void Canvas::interact(Scene& scene, bool framed) {
  const ImGuiIO& input = ImGui::GetIO();
  density_ = toGlm(input.DisplayFramebufferScale);
  const glm::dvec2 room = toGlm(ImGui::GetWindowSize()) * density_;
  // A minimised window has no size, and keeps its picture.
  if (input.DisplaySize.x < 1 || room.x < 1 || room.y < 1) return;
  size_ = {std::llround(room.x), std::llround(room.y)};
  if (framed) size_ = fitInside(scene.image, size_);
  origin_ = toGlm(ImGui::GetWindowPos()) + glm::floor((room - sizeOf(size_)) / 2.0) / density_;

  Scene shown = scene;
  shown.image = size_;
  followMouse(shown);
  scene.view = shown.view;
}

glm::ivec2 Canvas::bottomLeft() const {
  const glm::dvec2 fromTop = origin_ * density_ + glm::dvec2(0, size_.height);
  const double windowHeight = double{ImGui::GetIO().DisplaySize.y} * density_.y;
  return glm::round(glm::dvec2(fromTop.x, windowHeight - fromTop.y));
}

void Canvas::drawPicture(Scene shown, const Display& display) const {
  shown.image = size_;
  painter_.draw(display.layers(), shown, bottomLeft());
}

void Canvas::followMouse(Scene& shown) {
  constexpr double kZoomPerNotch = 1.25;
  constexpr double kLeastBox = 8;
  const ImGuiIO& input = ImGui::GetIO();
  ImGui::SetCursorPos({0, 0});
  ImGui::InvisibleButton("picture", ImGui::GetWindowSize(),
                         ImGuiButtonFlags_MouseButtonLeft | ImGuiButtonFlags_MouseButtonRight);
  nameControl("picture");
  const glm::dvec2 hand = (toGlm(input.MousePos) - origin_) * density_;
  const glm::dvec2 movement = toGlm(input.MouseDelta) * density_;

  if (ImGui::IsItemActivated()) {
    dragStart_ = hand;
    drag_ = input.KeyShift ? Drag::kBox : Drag::kPan;
    if (input.KeyCtrl) drag_ = Drag::kTilt;
    if (ImGui::IsMouseDown(ImGuiMouseButton_Right)) drag_ = Drag::kRotate;
  } else if (ImGui::IsItemActive() && movement != glm::dvec2(0)) {
    if (drag_ == Drag::kPan) pan(shown, movement);
    if (drag_ == Drag::kRotate) rotate(shown, hand - movement, hand);
    if (drag_ == Drag::kTilt && shown.mode != Mode::kEscapeTime) tilt(shown, movement, input.KeyShift);
  }
  if (drag_ == Drag::kBox && ImGui::IsItemActive())
    ImGui::GetWindowDrawList()->AddRect(toImGui(origin_ + dragStart_ / density_), input.MousePos,
                                        IM_COL32_WHITE);
  if (drag_ == Drag::kBox && ImGui::IsItemDeactivated() && glm::distance(dragStart_, hand) > kLeastBox)
    zoomToBox(shown, dragStart_, hand);

  const bool hovered = ImGui::IsItemHovered();
  if (hovered && input.MouseWheel != 0) zoom(shown, hand, std::pow(kZoomPerNotch, double{input.MouseWheel}));
  cursor_ = hovered ? std::optional(exactPlanePoint(shown, hand.x, hand.y)) : std::nullopt;
}

void Canvas::drawProbe(Scene scene) const {
  constexpr int kMostSteps = 300;
  if (!cursor_) return;
  scene.image = size_;
  if (isDeep(scene)) return ImGui::SetTooltip("orbits are not drawn this deep");
  ImDrawList& canvas = *ImGui::GetWindowDrawList();
  std::optional<ImVec2> last;
  const std::int64_t time =
      SingleOrbit(scene).follow(cursor_->rounded(), kMostSteps, [&](std::int64_t /*step*/, Complex plotted) {
        const glm::dvec2 place = origin_ + placeOf(scene, plotted) / density_;
        // ImGui cannot draw to a point that is very far off.
        const std::optional<ImVec2> point =
            glm::length(place) < 1e5 ? std::optional(toImGui(place)) : std::nullopt;
        if (point && last) canvas.AddLine(*last, *point, IM_COL32(255, 235, 150, 110));
        if (point) canvas.AddCircleFilled(*point, ImGui::GetFontSize() / 7, IM_COL32(255, 235, 150, 255), 8);
        last = point;
      });
  ImGui::SetTooltip(time != 0 ? "escapes at step %d" : "still there after %d steps",
                    time != 0 ? static_cast<int>(time) : kMostSteps);
}

}  // namespace gb
