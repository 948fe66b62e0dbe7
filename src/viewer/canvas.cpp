#include "viewer/canvas.h"

#include <algorithm>
#include <cmath>

#include "viewer/navigation.h"

namespace gb {
namespace {

glm::dvec2 toGlm(ImVec2 vector) { return {vector.x, vector.y}; }

}  // namespace

void drawCanvas(Scene& scene, const Display& display) {
  constexpr double kZoomPerNotch = 1.25;
  const ImGuiIO& input = ImGui::GetIO();
  const glm::dvec2 pixelsPerPoint = toGlm(input.DisplayFramebufferScale);
  const glm::dvec2 origin = toGlm(ImGui::GetWindowPos());
  const glm::dvec2 size = toGlm(ImGui::GetWindowSize()) * pixelsPerPoint;
  // A minimised window has no size, and keeps its picture.
  if (input.DisplaySize.x < 1 || size.x < 1 || size.y < 1) return;
  scene.image = {std::llround(size.x), std::llround(size.y)};

  ImGui::SetCursorPos({0, 0});
  ImGui::InvisibleButton("picture", ImGui::GetWindowSize());
  const glm::dvec2 movement = toGlm(input.MouseDelta) * pixelsPerPoint;
  if (ImGui::IsItemActive() && !ImGui::IsItemActivated() && movement != glm::dvec2(0)) pan(scene, movement);
  if (ImGui::IsItemHovered() && input.MouseWheel != 0) {
    zoom(scene, (toGlm(input.MousePos) - origin) * pixelsPerPoint, std::pow(kZoomPerNotch, double{input.MouseWheel}));
  }

  const Frame* frame = display.frame();
  if (frame == nullptr) return;
  const auto corner = [&](std::int64_t column, std::int64_t row) {
    const Complex point = planePoint(frame->scene, static_cast<double>(column), static_cast<double>(row));
    const glm::vec2 place = origin + placeOf(scene, point) / pixelsPerPoint;
    return ImVec2(place.x, place.y);
  };
  const auto [width, height] = frame->scene.image;
  // NOLINTNEXTLINE(performance-no-int-to-ptr): that is how ImGui carries a texture's name.
  const auto texture = reinterpret_cast<ImTextureID>(static_cast<std::uintptr_t>(display.texture()));
  ImGui::GetBackgroundDrawList()->AddImageQuad(texture, corner(0, 0), corner(width, 0), corner(width, height), corner(0, height));
}

}  // namespace gb
