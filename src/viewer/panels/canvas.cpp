#include "viewer/panels/canvas.h"

#include <imgui.h>

#include <cmath>
#include <glm/common.hpp>
#include <glm/geometric.hpp>

#include "viewer/model/navigation.h"
#include "viewer/widgets/control_map.h"
#include "viewer/window.h"

namespace gb {
namespace {

glm::dvec2 toGlm(ImVec2 vector) { return {vector.x, vector.y}; }
ImVec2 toImGui(glm::dvec2 vector) { return {static_cast<float>(vector.x), static_cast<float>(vector.y)}; }

}  // namespace

void Canvas::interact(Scene& scene, std::optional<ImageSize> frame) {
  const ImGuiIO& input = ImGui::GetIO();
  density_ = toGlm(input.DisplayFramebufferScale);
  const glm::dvec2 room = toGlm(ImGui::GetWindowSize()) * density_;
  // A minimised window has no size, and keeps its picture.
  if (input.DisplaySize.x < 1 || room.x < 1 || room.y < 1) return;
  size_ = {std::llround(room.x), std::llround(room.y)};
  if (frame) size_ = fitInside(*frame, size_);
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

PlanePen Canvas::penFor(Scene scene) const {
  scene.image = size_;
  const auto reachOf = [&](Complex way) {
    const Complex pixels = wayInPicture(scene.view, way) / pixelSize(scene);
    return glm::dvec2(pixels.real(), -pixels.imag()) / density_;
  };
  return {scene.view.center.rounded(), origin_ + sizeOf(size_) / 2.0 / density_, reachOf(1), reachOf({0, 1})};
}

void Canvas::drawProbe(const Scene& scene) {
  if (!cursor_) return orbit_.reset();
  if (isDeep(scene)) return ImGui::SetTooltip("Orbits are not drawn this deep");
  if (!orbit_ || !orbit_->isOf(scene, cursor_->rounded()))
    orbit_ = std::make_unique<CursorOrbit>(scene, cursor_->rounded(), Window::wake);
  penFor(scene).orbit(orbit_->points(), kOrbitColor, true);
  noteFact("orbit", orbit_->fate());
  ImGui::SetTooltip("%s", orbit_->fate().c_str());
}

}  // namespace gb
