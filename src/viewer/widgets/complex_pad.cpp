
#include <imgui.h>

#include <algorithm>
#include <cmath>

#include "viewer/widgets/slider.h"
#include "viewer/widgets/widgets.h"

namespace gb {
namespace {

// The dot moves with the hand and never jumps to it, so a value far from the grid's lines is easy to adjust.
bool dragOnPad(DecimalComplex& point, const Range& range, const Decimal& step) {
  const Complex value = point.rounded();
  const float side = ImGui::GetContentRegionAvail().x;
  const ImVec2 corner = ImGui::GetCursorScreenPos();
  const ImVec2 size{side, side * 0.7F};
  named("pad", ImGui::InvisibleButton("pad", size));
  const Complex movement = handMovement();
  showHelp("Drag or use the arrow keys; hold Shift for fine steps.");
  // The scale is fixed for as long as a drag lasts.
  float& unit = *ImGui::GetStateStorage()->GetFloatRef(ImGui::GetID("unit"));
  if (!ImGui::IsItemActive() || unit == 0) {
    unit = size.y / 2 /
           static_cast<float>(std::max({1.25, 0.85 * std::abs(value.real()), 1.2 * std::abs(value.imag())}));
  }
  const DecimalComplex before = point;
  const auto move = [&](Decimal& part, double pixels) {
    part = std::clamp<Decimal>(part + step.times(pixels), range.least, range.greatest);
  };
  move(point.re, movement.real());
  move(point.im, movement.imag());

  ImDrawList& canvas = *ImGui::GetWindowDrawList();
  const ImVec2 end{corner.x + size.x, corner.y + size.y};
  const ImVec2 zero{corner.x + size.x / 2, corner.y + size.y / 2};
  const ImU32 faint = ImGui::GetColorU32(ImGuiCol_TextDisabled, 0.5F);
  canvas.PushClipRect(corner, end, true);
  canvas.AddRectFilled(corner, end, ImGui::GetColorU32(ImGuiCol_FrameBg), ImGui::GetStyle().FrameRounding);
  canvas.AddLine({corner.x, zero.y}, {end.x, zero.y}, faint);
  canvas.AddLine({zero.x, corner.y}, {zero.x, end.y}, faint);
  canvas.AddCircle(zero, unit, faint);
  canvas.AddText({zero.x + unit + 3, zero.y}, faint, "1");
  canvas.AddText({zero.x + 4, zero.y - unit - ImGui::GetFontSize()}, faint, "i");
  canvas.AddCircleFilled(
      {zero.x + static_cast<float>(value.real()) * unit, zero.y - static_cast<float>(value.imag()) * unit},
      ImGui::GetFontSize() / 3, ImGui::GetColorU32(ImGuiCol_SliderGrabActive));
  canvas.PopClipRect();
  return point != before;
}

}  // namespace

bool editOnPad(DecimalComplex& value, const Range& range, const Decimal& step) {
  const ImGuiID id = ImGui::GetID("pad is open");
  const bool open = ImGui::GetStateStorage()->GetBool(id);
  if (iconButton(icon::kPad, "open pad", "A pad for moving both parts at once.", open))
    ImGui::GetStateStorage()->SetBool(id, !open);
  return open && dragOnPad(value, range, step);
}

}  // namespace gb
