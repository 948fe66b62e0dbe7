#include "viewer/canvas.h"

#include <algorithm>
#include <cmath>
#include <glm/common.hpp>
#include <glm/geometric.hpp>

#include "formula/evaluate.h"
#include "viewer/navigation.h"
#include "viewer/textures.h"

namespace gb {
namespace {

glm::dvec2 toGlm(ImVec2 vector) { return {vector.x, vector.y}; }
glm::dvec2 toGlm(ImageSize size) { return {size.width, size.height}; }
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
  origin_ = toGlm(ImGui::GetWindowPos()) + glm::floor((room - toGlm(size_)) / 2.0) / density_;

  Scene shown = scene;
  shown.image = size_;
  followMouse(shown);
  scene.view = shown.view;
}

// Clearing and blitting, where they will do, take a software driver far less time than ImGui's blended
// triangles.
void Canvas::drawPicture(Scene shown, const Display& display) const {
  shown.image = size_;
  const double windowHeight = double{ImGui::GetIO().DisplaySize.y} * density_.y;
  const auto inFramebuffer = [&](glm::dvec2 place) {
    const glm::dvec2 fromTop = origin_ * density_ + place;
    return glm::ivec2(glm::round(glm::dvec2(fromTop.x, windowHeight - fromTop.y)));
  };
  const glm::ivec2 bottomLeft = inFramebuffer({0, size_.height});
  glEnable(GL_SCISSOR_TEST);
  glScissor(bottomLeft.x, bottomLeft.y, static_cast<GLsizei>(size_.width),
            static_cast<GLsizei>(size_.height));
  glClearColor(0, 0, 0, 1);
  glClear(GL_COLOR_BUFFER_BIT);
  // ImGui draws last, so what lies over one of its layers must be drawn by it too.
  bool canBlit = true;
  for (const Display::Layer& layer : display.layers()) {
    const auto corner = [&](double across, double down) {
      const glm::dvec2 place = glm::dvec2(across, down) * toGlm(layer.scene->image);
      return placeOf(shown, planePoint(*layer.scene, place.x, place.y));
    };
    constexpr double kFarOff = 16384;
    canBlit = canBlit && layer.opacity == 1 && layer.scene->view.rotation == shown.view.rotation &&
              glm::length(corner(0, 0)) + glm::length(corner(1, 1)) < kFarOff;
    if (canBlit) {
      layer.picture->blit(inFramebuffer(corner(0, 0)), inFramebuffer(corner(1, 1)));
    } else {
      drawQuad(layer, {corner(0, 0), corner(1, 0), corner(1, 1), corner(0, 1)});
    }
  }
  glDisable(GL_SCISSOR_TEST);
}

void Canvas::drawQuad(const Display::Layer& layer, const std::array<glm::dvec2, 4>& corners) const {
  const auto onScreen = [&](glm::dvec2 place) { return toImGui(origin_ + place / density_); };
  ImDrawList& canvas = *ImGui::GetBackgroundDrawList();
  canvas.PushClipRect(onScreen({0, 0}), onScreen(toGlm(size_)));
  canvas.AddImageQuad(toImGui(layer.picture->texture()), onScreen(corners[0]), onScreen(corners[1]),
                      onScreen(corners[2]), onScreen(corners[3]), {0, 0}, {1, 0}, {1, 1}, {0, 1},
                      ImColor(1.0F, 1.0F, 1.0F, static_cast<float>(layer.opacity)));
  canvas.PopClipRect();
}

void Canvas::followMouse(Scene& shown) {
  constexpr double kZoomPerNotch = 1.25;
  constexpr double kLeastBox = 8;
  const ImGuiIO& input = ImGui::GetIO();
  ImGui::SetCursorPos({0, 0});
  ImGui::InvisibleButton("picture", ImGui::GetWindowSize(),
                         ImGuiButtonFlags_MouseButtonLeft | ImGuiButtonFlags_MouseButtonRight);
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
  cursor_ = hovered ? std::optional(planePoint(shown, hand.x, hand.y)) : std::nullopt;
}

void Canvas::drawProbe(Scene scene) const {
  constexpr int kMostSteps = 300;
  if (!cursor_) return;
  scene.image = size_;
  const bool escapeTime = scene.mode == Mode::kEscapeTime;
  const BoundOrbit orbit =
      bindOrbit(scene.orbit, escapeTime ? scene.coefficients : channelCoefficients(scene, 0));
  const std::array<Complex, 4> axes = tiltedAxes(escapeTime ? Tilt{} : scene.view.tilt);
  const Complex c = *cursor_;

  ImDrawList& canvas = *ImGui::GetWindowDrawList();
  Complex z = evaluate(orbit.start, 0, c, scene.orbit.branch);
  std::optional<ImVec2> last;
  int steps = 0;
  bool escaped = false;
  while (steps < kMostSteps && !escaped) {
    z = evaluate(orbit.step, z, c, scene.orbit.branch);
    ++steps;
    escaped = !(std::abs(z) <= scene.orbit.escapeRadius);
    const glm::dvec2 place = origin_ + placeOf(scene, axes[0] * z.real() + axes[1] * z.imag() +
                                                          axes[2] * c.real() + axes[3] * c.imag()) /
                                           density_;
    // ImGui cannot draw to a point that is very far off.
    const std::optional<ImVec2> point =
        glm::length(place) < 1e5 ? std::optional(toImGui(place)) : std::nullopt;
    if (point && last) canvas.AddLine(*last, *point, IM_COL32(255, 235, 150, 110));
    if (point) canvas.AddCircleFilled(*point, ImGui::GetFontSize() / 7, IM_COL32(255, 235, 150, 255), 8);
    last = point;
  }
  ImGui::SetTooltip(escaped ? "escapes at step %d" : "still there after %d steps", steps);
}

}  // namespace gb
