#include "viewer/widgets/plane_pen.h"

#include <algorithm>
#include <cmath>
#include <glm/geometric.hpp>
#include <numbers>

namespace gb {
namespace {

ImU32 edgeOf(ImU32 color) { return faded(color & IM_COL32_A_MASK, 0.75); }
ImVec2 screenPoint(glm::dvec2 place) { return {static_cast<float>(place.x), static_cast<float>(place.y)}; }

void drawEdgedText(ImVec2 place, const std::string& text, ImU32 color) {
  ImDrawList& canvas = *ImGui::GetWindowDrawList();
  const ImVec2 corner{std::round(place.x), std::round(place.y)};
  for (const ImVec2 way : {ImVec2(-1, 0), ImVec2(1, 0), ImVec2(0, -1), ImVec2(0, 1)})
    canvas.AddText({corner.x + way.x, corner.y + way.y}, edgeOf(color), text.c_str());
  canvas.AddText(corner, color, text.c_str());
}

}  // namespace

ImU32 faded(ImU32 color, double opacity) {
  const auto alpha =
      static_cast<ImU32>(static_cast<double>(color >> IM_COL32_A_SHIFT) * std::clamp(opacity, 0.0, 1.0));
  return (color & ~IM_COL32_A_MASK) | alpha << IM_COL32_A_SHIFT;
}

glm::dvec2 PlanePen::placeOf(Complex point) const {
  return origin_ + (point - center_).real() * real_ + (point - center_).imag() * imaginary_;
}

std::optional<ImVec2> PlanePen::placeInSight(Complex point) const {
  const glm::dvec2 place = placeOf(point);
  return glm::distance(place, origin_) < double{ImGui::GetWindowWidth() + ImGui::GetWindowHeight()}
             ? std::optional(screenPoint(place))
             : std::nullopt;
}

// It is cut to a circle around the view, since ImGui's floats cannot draw to a point that is very far off.
void PlanePen::line(Complex from, Complex to, ImU32 color, float width) const {
  const double reach = ImGui::GetWindowWidth() + ImGui::GetWindowHeight();
  const glm::dvec2 start = placeOf(from) - origin_;
  const double length = glm::distance(placeOf(from), placeOf(to));
  const glm::dvec2 way = (placeOf(to) - placeOf(from)) / length;
  const double nearest = -glm::dot(start, way);
  if (!(glm::length(start + nearest * way) < reach) || nearest + reach < 0 || nearest - reach > length)
    return;
  const ImVec2 first = screenPoint(origin_ + start + std::max(0.0, nearest - reach) * way);
  const ImVec2 last = screenPoint(origin_ + start + std::min(length, nearest + reach) * way);
  const float unit = ImGui::GetFontSize() / 15;
  ImGui::GetWindowDrawList()->AddLine(first, last, edgeOf(color), (width + 2) * unit);
  ImGui::GetWindowDrawList()->AddLine(first, last, color, width * unit);
}

void PlanePen::circle(Complex middle, double radius, ImU32 color) const {
  constexpr int kDashes = 90;
  const auto at = [&](double dash) {
    return middle + std::polar(radius, 2 * std::numbers::pi * dash / kDashes);
  };
  for (int dash = 0; dash < kDashes; ++dash) line(at(dash), at(dash + 0.6), color, 1.3F);
}

void PlanePen::dot(Complex point, ImU32 color, float radius) const {
  const std::optional<ImVec2> place = placeInSight(point);
  if (!place) return;
  const float em = ImGui::GetFontSize();
  ImGui::GetWindowDrawList()->AddCircleFilled(*place, (radius + 0.07F) * em, edgeOf(color), 10);
  ImGui::GetWindowDrawList()->AddCircleFilled(*place, radius * em, color, 10);
}

void PlanePen::label(Complex point, const std::string& text, ImU32 color, float side) const {
  const float em = ImGui::GetFontSize();
  if (const std::optional<ImVec2> place = placeInSight(point))
    drawEdgedText({place->x + side * 0.4F * em - (side < 0 ? ImGui::CalcTextSize(text.c_str()).x : 0),
                   place->y - 1.1F * em},
                  text, color);
}

void PlanePen::orbit(std::span<const Complex> points, ImU32 color, bool isNumbered) const {
  // More lines would hide the points, and more numbers each other.
  constexpr std::size_t kMostLines = 100;
  constexpr std::size_t kMostNumbers = 15;
  for (std::size_t index = 1; index < std::min(points.size(), kMostLines); ++index)
    line(points[index - 1], points[index], faded(color, 1 - 0.9 * static_cast<double>(index) / kMostLines),
         1.3F);
  for (std::size_t index = points.size(); index-- > 0;)
    dot(points[index], color, index < kMostLines ? 0.18F : 0.1F);
  std::vector<glm::dvec2> numbered;
  for (std::size_t index = 0; isNumbered && index < std::min(points.size(), kMostNumbers); ++index) {
    const glm::dvec2 place = placeOf(points[index]);
    if (std::ranges::any_of(numbered, [&](glm::dvec2 other) {
          return glm::distance(place, other) < double{ImGui::GetFontSize()};
        }))
      continue;
    numbered.push_back(place);
    label(points[index], std::to_string(index + 1), color);
  }
}

void PlanePen::caption(const std::string& text, ImU32 color) {
  const float em = ImGui::GetFontSize();
  const ImVec2 size = ImGui::CalcTextSize(text.c_str());
  const ImVec2 corner{ImGui::GetWindowPos().x + em, ImGui::GetWindowPos().y + em};
  ImGui::GetWindowDrawList()->AddRectFilled(
      {corner.x - em / 2, corner.y - em / 3}, {corner.x + size.x + em / 2, corner.y + size.y + em / 3},
      ImGui::GetColorU32(ImGuiCol_PopupBg), ImGui::GetStyle().FrameRounding);
  drawEdgedText(corner, text, color);
}

}  // namespace gb
