#include "viewer/widgets/slider.h"

#include <fmt/format.h>
#include <imgui.h>

#include <algorithm>
#include <cmath>
#include <utility>

namespace gb {
namespace {

bool isTyping() { return ImGui::GetIO().WantTextInput || ImGui::GetIO().KeyCtrl; }

Complex nudge() {
  if (!ImGui::IsItemHovered() || isTyping()) return 0;
  const auto presses = [](ImGuiKey key) { return ImGui::IsKeyPressed(ImGui::GetKeyIndex(key)) ? 1.0 : 0.0; };
  return {presses(ImGuiKey_RightArrow) - presses(ImGuiKey_LeftArrow),
          presses(ImGuiKey_UpArrow) - presses(ImGuiKey_DownArrow)};
}

double fineness() { return ImGui::GetIO().KeyShift ? 0.1 : 1; }

// Up counts as to the right for a key, but not for the hand.
double movementAlong() { return handMovement().real() + fineness() * nudge().imag(); }

bool assign(double& value, double wanted, const Range& range) {
  if (!std::isfinite(wanted)) return false;
  wanted = std::clamp(wanted, range.least, range.greatest);
  return std::exchange(value, wanted) != wanted;
}

// Returns the value as typed or, unless `isRelative`, as dragged.
double drawSlider(const char* id, double value, double least, const Range& range, const char* format,
                  bool isRelative) {
  const ImGuiSliderFlags flags =
      ImGuiSliderFlags_NoRoundToFormat | (range.logarithmic ? ImGuiSliderFlags_Logarithmic : 0);
  if (!isRelative) {
    ImGui::SliderScalar(id, ImGuiDataType_Double, &value, &least, &range.usualGreatest, format, flags);
    return value;
  }
  // Too slow for the mouse to change a digit.
  constexpr float kStill = 1e-37F;
  const double before = value;
  ImGui::DragScalar(id, ImGuiDataType_Double, &value, kStill, nullptr, nullptr, format,
                    ImGuiSliderFlags_NoRoundToFormat);
  return std::abs(value - before) < 1e-30 ? before : value;
}

// On the last item: where its value lies between the usual ends.
void markPlace(double share) {
  const ImVec2 least = ImGui::GetItemRectMin();
  const ImVec2 greatest = ImGui::GetItemRectMax();
  const float x = std::lerp(least.x + 2, greatest.x - 2, static_cast<float>(std::clamp(share, 0.0, 1.0)));
  ImGui::GetWindowDrawList()->AddRectFilled({x - 2, greatest.y - ImGui::GetFontSize() / 4},
                                            {x + 2, greatest.y},
                                            ImGui::GetColorU32(ImGuiCol_SliderGrabActive));
}

}  // namespace

Complex handMovement() {
  const ImVec2 moved = ImGui::GetIO().MouseDelta;
  const bool isDragged = ImGui::IsItemActive() && !ImGui::IsItemActivated() && !isTyping();
  return fineness() * (nudge() + (isDragged ? Complex(moved.x, -moved.y) : 0));
}

bool slide(const char* id, double& value, const Range& range, const char* format, double leastNudge) {
  const double least = range.logarithmic ? std::max(range.usualLeast, 0.0) : range.usualLeast;
  // A drag that Shift has made fine stays relative, or the value would jump when the key is let go.
  ImGuiStorage& storage = *ImGui::GetStateStorage();
  const ImGuiID key = ImGui::GetID(fmt::format("{} is fine", id).c_str());
  const bool isFine = storage.GetBool(key) || (ImGui::GetIO().KeyShift && !isTyping());
  double wanted = drawSlider(id, value, least, range, format, isFine);
  storage.SetBool(key, isFine && ImGui::IsItemActive() && !isTyping());

  const double pixels = isFine ? movementAlong() : nudge().real() + nudge().imag();
  const double share = pixels / double{ImGui::GetItemRectSize().x};
  const double change = range.logarithmic && value > 0
                            ? value * (std::pow(range.usualGreatest / std::max(least, 1e-7), share) - 1)
                            : share * (range.usualGreatest - least);
  if (pixels != 0) wanted += std::copysign(std::max(std::abs(change), leastNudge), pixels);
  const double place = range.logarithmic && least > 0 && value > 0
                           ? std::log(value / least) / std::log(range.usualGreatest / least)
                           : (value - least) / (range.usualGreatest - least);
  if (isFine) markPlace(place);
  return assign(value, wanted, range);
}

double stepInPlane(const View& view) {
  constexpr double kStep = 0.005;
  constexpr double kWholeView = 2;
  return kStep * std::min(1.0, view.span / kWholeView);
}

bool slideFinely(const char* id, double& value, const Range& range, double step, bool isImaginary) {
  const int decimals = std::clamp(static_cast<int>(std::ceil(1 - std::log10(step))), 4, 17);
  const std::string format =
      fmt::format(isImaginary ? fmt::runtime("%+.{}f i") : fmt::runtime("%.{}f"), decimals);
  const double typed = drawSlider(id, value, range.usualLeast, range, format.c_str(), true);
  markPlace((value - range.usualLeast) / (range.usualGreatest - range.usualLeast));
  if (ImGui::IsItemHovered() && !isTyping()) ImGui::SetMouseCursor(ImGuiMouseCursor_ResizeEW);
  return assign(value, typed + step * movementAlong(), range);
}

}  // namespace gb
