#include "viewer/widgets/slider.h"

#include <fmt/format.h>
#include <imgui.h>

#include <algorithm>
#include <cmath>
#include <numbers>
#include <utility>

#include "scene/keys.h"
#include "scene/number_pairs.h"
#include "scene/numbers.h"
#include "viewer/imgui_versions.h"
#include "viewer/widgets/typed_box.h"

namespace gb {
namespace {

bool isTyping() { return ImGui::GetIO().WantTextInput || ImGui::GetIO().KeyCtrl; }

Complex nudge() {
  if (!ImGui::IsItemHovered() || isTyping()) return 0;
  const auto presses = [](ImGuiKey key) { return isKeyPressed(key) ? 1.0 : 0.0; };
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
double drawSlider(const char* id, const Decimal& shown, double least, const Range& range, const char* format,
                  bool isRelative, const std::function<void(const std::string&)>& take) {
  constexpr ImGuiSliderFlags kFlags = ImGuiSliderFlags_NoRoundToFormat | ImGuiSliderFlags_NoInput;
  // Too slow for the mouse to change a digit.
  constexpr float kStill = 1e-37F;
  const double value = shown.rounded();
  double dragged = value;
  const auto draw = [&] {
    isRelative
        ? ImGui::DragScalar(id, ImGuiDataType_Double, &dragged, kStill, nullptr, nullptr, format, kFlags)
        : ImGui::SliderScalar(id, ImGuiDataType_Double, &dragged, &least, &range.usualGreatest, format,
                              kFlags | (range.logarithmic ? ImGuiSliderFlags_Logarithmic : 0));
  };
  return sliderOrBox(id, draw, {shown.text(), take, isRelative}) && !isRelative ? dragged : value;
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

Decimal stepInPlane(const View& view) {
  constexpr double kStep = 0.005;
  constexpr double kWholeView = 2;
  return std::min<Decimal>(view.span, kWholeView).times(kStep / kWholeView);
}

bool slideFinely(const char* id, DecimalComplex& value, const Range& range, const Decimal& step,
                 bool isImaginary) {
  const DecimalComplex before = value;
  Decimal& part = isImaginary ? value.im : value.re;
  const int decimals = std::max(4, static_cast<int>(std::ceil(1 - step.log() / std::numbers::ln10)));
  std::string text = describeDigits(part, decimals) + (isImaginary ? " i" : "");
  if (!isImaginary && text.starts_with('+')) text.erase(0, 1);
  const auto take = [&](const std::string& typedText) {
    const DecimalComplex typed = parsePoint(typedText, range);
    if (parsePair(typedText) || (typed.im != 0 && (!isImaginary || typed.re != 0))) {
      value = typed;
    } else {
      part = typed.re + typed.im;
    }
  };
  drawSlider(id, Decimal(part), range.usualLeast, range, text.c_str(), true, take);
  markPlace((part.rounded() - range.usualLeast) / (range.usualGreatest - range.usualLeast));
  if (ImGui::IsItemHovered() && !isTyping()) ImGui::SetMouseCursor(ImGuiMouseCursor_ResizeEW);
  part = std::clamp<Decimal>(part + step.times(movementAlong()), range.least, range.greatest);
  return value != before;
}

bool slideDeepSpan(const char* id, Decimal& span, const Range& range) {
  const Decimal before = span;
  const double decades = span.log() / std::numbers::ln10;
  const double whole = std::floor(decades + 1e-6);
  const std::string text = whole > -4 ? fmt::format("{:.4g}", span.rounded())
                                      : fmt::format("{:.3f}e{:.0f}", std::pow(10, decades - whole), whole);
  drawSlider(id, before, range.usualLeast, range, text.c_str(), true,
             [&](const std::string& typed) { span = parseSpan(typed); });
  if (ImGui::IsItemHovered() && !isTyping()) ImGui::SetMouseCursor(ImGuiMouseCursor_ResizeEW);
  const double change = std::clamp(movementAlong() * (0.02 + std::abs(decades) / 500), -100.0, 100.0);
  if (change != 0)
    span =
        std::clamp<Decimal>(span.times(std::pow(10, change)), leastSpan(Mode::kEscapeTime), range.greatest);
  return span != before;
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
