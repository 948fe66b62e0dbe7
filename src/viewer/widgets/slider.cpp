#include "viewer/widgets/slider.h"

#include <fmt/format.h>
#include <imgui.h>

#include <algorithm>
#include <cmath>
#include <numbers>
#include <utility>

#include "scene/keys.h"
#include "scene/numbers.h"
#include "viewer/imgui_versions.h"
#include "viewer/widgets/typed_box.h"

namespace gb {
namespace {

bool isTyping() { return ImGui::GetIO().WantTextInput || ImGui::GetIO().KeyCtrl; }

int& lastFrameWithArrows() {
  static int frame = -1;
  return frame;
}

Complex nudge() {
  if (!ImGui::IsItemHovered() || isTyping()) return 0;
  lastFrameWithArrows() = ImGui::GetFrameCount();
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

double typedReal(const std::string& text, const Range& range, const Unit& unit = {}) {
  const double value = parseNumber(text, unit);
  requireInRange(value * unit.factor, {range.least * unit.factor, range.greatest * unit.factor});
  return value;
}

// The fill lies behind the digits, so nothing ever covers them.
void drawBar(const char* id, const std::string& text, double filled) {
  ImGui::InvisibleButton(id, {ImGui::CalcItemWidth(), ImGui::GetFrameHeight()});
  const ImVec2 least = ImGui::GetItemRectMin();
  const ImVec2 greatest = ImGui::GetItemRectMax();
  const bool isLit = ImGui::IsItemHovered() || ImGui::IsItemActive();
  const float rounding = ImGui::GetStyle().FrameRounding;
  ImDrawList& canvas = *ImGui::GetWindowDrawList();
  canvas.AddRectFilled(least, greatest,
                       ImGui::GetColorU32(isLit ? ImGuiCol_FrameBgHovered : ImGuiCol_FrameBg), rounding);
  if (filled > 0)
    canvas.AddRectFilled(
        least, {std::lerp(least.x, greatest.x, static_cast<float>(std::min(filled, 1.0))), greatest.y},
        ImGui::GetColorU32(isLit ? ImGuiCol_ButtonActive : ImGuiCol_SliderGrab), rounding);
  const float spare = greatest.x - least.x - ImGui::CalcTextSize(text.c_str()).x;
  const ImVec4 clip{least.x, least.y, greatest.x, greatest.y};
  canvas.AddText(
      nullptr, 0,
      {std::round(least.x + std::max(0.0F, spare / 2)), least.y + ImGui::GetStyle().FramePadding.y},
      ImGui::GetColorU32(ImGuiCol_Text), text.c_str(), nullptr, 0, &clip);
  if (isLit && !isTyping()) ImGui::SetMouseCursor(ImGuiMouseCursor_ResizeEW);
}

// For a value that moves from where it is. What is typed goes to `take`.
void drawRelative(const char* id, const Decimal& value, const std::string& text,
                  const std::function<void(const std::string&)>& take) {
  sliderOrBox(id, [&] { drawBar(id, text, 0); }, {value.text(), take, true});
}

// On the last item, below its digits: where its value lies between the usual ends.
void markPlace(double share) {
  const ImVec2 least = ImGui::GetItemRectMin();
  const ImVec2 greatest = ImGui::GetItemRectMax();
  const float half = ImGui::GetFontSize() / 4;
  const float x =
      std::lerp(least.x + half, greatest.x - half, static_cast<float>(std::clamp(share, 0.0, 1.0)));
  ImGui::GetWindowDrawList()->AddRectFilled({x - half, greatest.y - std::round(half / 2)},
                                            {x + half, greatest.y},
                                            ImGui::GetColorU32(ImGuiCol_SliderGrabActive));
}

// A logarithmic range that starts at 0 covers this much of its upper end.
double lowestOf(const Range& range) {
  return range.usualLeast > 0 ? range.usualLeast : 1e-6 * range.usualGreatest;
}

double shareAlong(const Range& range, double value) {
  if (!range.logarithmic) return (value - range.usualLeast) / (range.usualGreatest - range.usualLeast);
  return value > 0 ? std::log(value / lowestOf(range)) / std::log(range.usualGreatest / lowestOf(range)) : 0;
}

double valueAlong(const Range& range, double share) {
  if (!range.logarithmic || share == 0) return std::lerp(range.usualLeast, range.usualGreatest, share);
  return lowestOf(range) * std::pow(range.usualGreatest / lowestOf(range), share);
}

// The hand cannot choose finer than a pixel, so the digits beyond that are left out.
double valueUnderHand(const Range& range) {
  const double width = ImGui::GetItemRectSize().x;
  const double share =
      std::clamp(double{ImGui::GetMousePos().x - ImGui::GetItemRectMin().x} / width, 0.0, 1.0);
  const double value = valueAlong(range, share);
  if (share == 0 || share == 1) return value;
  const double digits = -std::floor(std::log10(valueAlong(range, share + 1 / width) - value));
  return digits > 0 ? std::round(value * std::pow(10, digits)) / std::pow(10, digits)
                    : std::round(value / std::pow(10, -digits)) * std::pow(10, -digits);
}

}  // namespace

Complex handMovement() {
  const ImVec2 moved = ImGui::GetIO().MouseDelta;
  const bool isDragged = ImGui::IsItemActive() && !ImGui::IsItemActivated() && !isTyping();
  return fineness() * (nudge() + (isDragged ? Complex(moved.x, -moved.y) : 0));
}

bool isSliderTakingArrows() { return lastFrameWithArrows() + 1 >= ImGui::GetFrameCount(); }

bool slide(const char* id, double& value, const Range& range, const Unit& unit, std::string_view text) {
  // A drag that Shift has made fine stays relative, or the value would jump when the key is let go.
  ImGuiStorage& storage = *ImGui::GetStateStorage();
  const ImGuiID key = ImGui::GetID(fmt::format("{} is fine", id).c_str());
  const bool isFine = storage.GetBool(key) || (ImGui::GetIO().KeyShift && !isTyping());
  const double share = shareAlong(range, value);
  std::optional<double> typed;
  const bool isBar = sliderOrBox(
      id, [&] { drawBar(id, text.empty() ? describeNumber(value, unit) : std::string(text), share); },
      {unit.factor == 1 ? formatReal(value) : fmt::format("{:.12g}{}", value * unit.factor, unit.sign),
       [&](const std::string& own) { typed = typedReal(own, range, unit); }});
  if (typed) return assign(value, unit.isWhole ? std::round(*typed) : *typed, range);
  if (!isBar) return false;
  storage.SetBool(key, isFine && ImGui::IsItemActive() && !isTyping());

  double wanted = ImGui::IsItemActive() && !isFine && !isTyping() ? valueUnderHand(range) : value;
  if (const double pixels = isFine ? movementAlong() : nudge().real() + nudge().imag(); pixels != 0) {
    const double change = valueAlong(range, share + pixels / double{ImGui::GetItemRectSize().x}) - value;
    wanted += std::copysign(std::max(std::abs(change), unit.isWhole ? 1.0 : 0.0), pixels);
  }
  return assign(value, unit.isWhole ? std::round(wanted) : wanted, range);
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
  const int decimals = std::max(
      3, static_cast<int>(std::ceil((ImGui::GetIO().KeyShift ? 1 : 0) - step.log() / std::numbers::ln10)));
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
  drawRelative(id, Decimal(part), text, take);
  markPlace((part.rounded() - range.usualLeast) / (range.usualGreatest - range.usualLeast));
  part = std::clamp<Decimal>(part + step.times(movementAlong()), range.least, range.greatest);
  return value != before;
}

bool slideDeepSpan(const char* id, Decimal& span, const Range& range) {
  const Decimal before = span;
  const double decades = span.log() / std::numbers::ln10;
  const double whole = std::floor(decades + 1e-6);
  const std::string text = whole > -4 ? fmt::format("{:.4g}", span.rounded())
                                      : fmt::format("{:.3f}e{:.0f}", std::pow(10, decades - whole), whole);
  drawRelative(id, before, text, [&](const std::string& typed) { span = parseSpan(typed); });
  const double change = std::clamp(movementAlong() * (0.02 + std::abs(decades) / 500), -100.0, 100.0);
  if (change != 0)
    span =
        std::clamp<Decimal>(span.times(std::pow(10, change)), leastSpan(Mode::kEscapeTime), range.greatest);
  return span != before;
}

bool dragValues(const char* id, std::span<double> values, const Range& range, double step, const Unit& unit) {
  const float gap = ImGui::GetStyle().ItemInnerSpacing.x;
  const float width = (ImGui::CalcItemWidth() + gap) / static_cast<float>(values.size()) - gap;
  bool changed = false;
  ImGui::BeginGroup();
  for (std::size_t index = 0; index < values.size(); ++index) {
    if (index > 0) ImGui::SameLine(0, gap);
    ImGui::SetNextItemWidth(width);
    double wanted = values[index];
    drawRelative(fmt::format("##{}{}", id, index).c_str(), wanted, describeNumber(wanted, unit),
                 [&](const std::string& text) { wanted = typedReal(text, range, unit); });
    changed = assign(values[index], wanted + step * movementAlong(), range) || changed;
  }
  ImGui::EndGroup();
  return changed;
}

}  // namespace gb
