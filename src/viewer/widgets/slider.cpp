#include "viewer/widgets/slider.h"

#include <fmt/format.h>
#include <imgui.h>

#include <algorithm>
#include <cmath>
#include <utility>

#include "scene/keys.h"
#include "scene/number_pairs.h"
#include "scene/numbers.h"
#include "viewer/widgets/typed_box.h"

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

double typedReal(const std::string& text, const Range& range) {
  const double value = parseReal(text);
  requireInRange(value, range);
  return value;
}

// Returns the value as dragged, unless `isRelative`. What is typed goes to `take`.
double drawSlider(const char* id, double value, double least, const Range& range, const char* format,
                  bool isRelative, const std::function<void(const std::string&)>& take) {
  constexpr ImGuiSliderFlags kFlags = ImGuiSliderFlags_NoRoundToFormat | ImGuiSliderFlags_NoInput;
  // Too slow for the mouse to change a digit.
  constexpr float kStill = 1e-37F;
  double dragged = value;
  const auto draw = [&] {
    isRelative
        ? ImGui::DragScalar(id, ImGuiDataType_Double, &dragged, kStill, nullptr, nullptr, format, kFlags)
        : ImGui::SliderScalar(id, ImGuiDataType_Double, &dragged, &least, &range.usualGreatest, format,
                              kFlags | (range.logarithmic ? ImGuiSliderFlags_Logarithmic : 0));
  };
  return sliderOrBox(id, draw, {formatReal(value), take, isRelative}) && !isRelative ? dragged : value;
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
  std::optional<double> typed;
  double wanted = drawSlider(id, value, least, range, format, isFine,
                             [&](const std::string& text) { typed = typedReal(text, range); });
  if (typed) return assign(value, *typed, range);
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

bool slideFinely(const char* id, Complex& value, const Range& range, double step, bool isImaginary) {
  const int decimals = std::clamp(static_cast<int>(std::ceil(1 - std::log10(step))), 4, 17);
  const std::string format =
      fmt::format(isImaginary ? fmt::runtime("%+.{}f i") : fmt::runtime("%.{}f"), decimals);
  const Complex before = value;
  const auto take = [&](const std::string& text) {
    const Complex typed = parseComplex(text);
    requireInRange(typed.real(), range);
    requireInRange(typed.imag(), range);
    const bool isOnePart = !parsePair(text) && (typed.imag() == 0 || (isImaginary && typed.real() == 0));
    const double part = typed.real() + typed.imag();
    const Complex withPart = isImaginary ? Complex(value.real(), part) : Complex(part, value.imag());
    value = isOnePart ? withPart : typed;
  };
  double part = isImaginary ? value.imag() : value.real();
  drawSlider(id, part, range.usualLeast, range, format.c_str(), true, take);
  markPlace((part - range.usualLeast) / (range.usualGreatest - range.usualLeast));
  if (ImGui::IsItemHovered() && !isTyping()) ImGui::SetMouseCursor(ImGuiMouseCursor_ResizeEW);
  if (assign(part, part + step * movementAlong(), range)) isImaginary ? value.imag(part) : value.real(part);
  return value != before;
}

bool dragValues(const char* id, std::span<double> values, const Range& range, double step,
                const char* format) {
  const float gap = ImGui::GetStyle().ItemInnerSpacing.x;
  const float width = (ImGui::CalcItemWidth() + gap) / static_cast<float>(values.size()) - gap;
  bool changed = false;
  ImGui::BeginGroup();
  for (std::size_t index = 0; index < values.size(); ++index) {
    if (index > 0) ImGui::SameLine(0, gap);
    ImGui::SetNextItemWidth(width);
    double wanted = values[index];
    drawSlider(fmt::format("##{}{}", id, index).c_str(), wanted, range.least, range, format, true,
               [&](const std::string& text) { wanted = typedReal(text, range); });
    changed = assign(values[index], wanted + step * movementAlong(), range) || changed;
  }
  if (!std::string_view(id).starts_with('#')) {
    ImGui::SameLine(0, gap);
    ImGui::TextUnformatted(id);
  }
  ImGui::EndGroup();
  return changed;
}

}  // namespace gb
