#include "viewer/widgets/parameter_row.h"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "base/text.h"
#include "scene/keys.h"
#include "viewer/widgets/animating.h"
#include "viewer/widgets/palette_widgets.h"
#include "viewer/widgets/slider.h"
#include "viewer/widgets/theme.h"

namespace gb {
namespace {

// Unless it is deep, a value that had only a double's digits keeps to them.
bool editPoint(DecimalComplex& value, const Range& range, const Decimal& step, bool isDeep) {
  const float gap = ImGui::GetStyle().ItemInnerSpacing.x;
  const float width = (ImGui::GetContentRegionAvail().x - ImGui::GetFrameHeight()) / 2 - gap;
  const bool staysShort = !isDeep && value.isShort();
  ImGui::SetNextItemWidth(width);
  bool changed = named("real", slideFinely("##real", value, range, step, false));
  bool isDragged = handMovement() != 0.0;
  ImGui::SameLine(0, gap);
  ImGui::SetNextItemWidth(width);
  changed = named("imaginary", slideFinely("##imaginary", value, range, step, true)) || changed;
  isDragged = isDragged || handMovement() != 0.0;
  ImGui::SameLine(0, gap);
  const bool isOnPad = editOnPad(value, range, step);
  if (staysShort && (isDragged || isOnPad)) value = value.rounded();
  return changed || isOnPad;
}

bool editComplex(Complex& value, const Range& range, const View& view) {
  // A double has no finer steps.
  constexpr double kLeastStep = 1e-15;
  DecimalComplex point = value;
  const bool changed = editPoint(point, range, std::max<Decimal>(stepInPlane(view), kLeastStep), false);
  value = point.rounded();
  return changed;
}

struct Control {
  const Parameter& parameter;
  Color channelsColor;
  const Scene& scene;

  bool operator()(bool* value) const { return ImGui::Checkbox("##value", value); }
  bool operator()(double* value) const {
    return slide("##value", *value, parameter.range, unitOf(parameter));
  }
  bool operator()(Complex* value) const { return editComplex(*value, parameter.range, scene.view); }
  bool operator()(DecimalComplex* value) const {
    return editPoint(*value, parameter.range, stepInPlane(scene.view), isDeep(scene));
  }
  bool operator()(Decimal* span) const {
    if (scene.mode == Mode::kEscapeTime) return slideDeepSpan("##value", *span, parameter.range);
    Range range = parameter.range;
    range.least = leastSpan(scene.mode).rounded();
    double value = span->rounded();
    if (!slide("##value", value, range, {})) return false;
    *span = value;
    return true;
  }
  bool operator()(Formula* value) const {
    std::string text = value->text();
    const bool isEdited = editText(text);
    if (text != value->text()) *value = text;
    return isEdited;
  }
  bool operator()(std::string* value) const { return editText(*value); }
  bool operator()(Color* value) const { return editColor(*value); }
  bool operator()(Palette* value) const { return editPalette(*value, parameter.path == "tone.palette"); }
  bool operator()(std::vector<Stop>* value) const { return editStops(*value); }
  // These have panels of their own.
  bool operator()(Coefficients* /*value*/) const { return false; }
  bool operator()(std::vector<Track>* /*value*/) const { return false; }
  bool operator()(std::vector<Spin>* /*value*/) const { return false; }
  bool operator()(std::vector<Pulse>* /*value*/) const { return false; }

  bool operator()(std::int64_t* value) const {
    auto real = static_cast<double>(*value);
    if (!slide("##value", real, parameter.range, unitOf(parameter))) return false;
    *value = std::llround(std::min(real, 0x1p62));
    return true;
  }

  bool operator()(std::optional<Color>* value) const {
    Color color = channelsColor;
    if (!editColor(color)) return false;
    *value = color;
    return true;
  }

  bool operator()(Choice value) const {
    const std::uint8_t before = *value.index;
    if (!ImGui::BeginCombo("##value", labelOfChoice(parameter, before).c_str(), ImGuiComboFlags_HeightLarge))
      return false;
    for (std::size_t index = 0; index < parameter.choices.size(); ++index) {
      if (named(parameter.choices[index],
                ImGui::Selectable(labelOfChoice(parameter, index).c_str(), index == before)))
        *value.index = static_cast<std::uint8_t>(index);
      showHelp(parameter.keyFor(0) + " = " + parameter.choices[index]);
    }
    ImGui::EndCombo();
    return *value.index != before;
  }

  bool operator()(Interval* value) const { return dragValues("##value", *value, parameter.range, 0.002); }

  bool operator()(Region* value) const {
    std::array edges{value->least.real(), value->least.imag(), value->greatest.real(),
                     value->greatest.imag()};
    if (!dragValues("##value", edges, parameter.range, 0.01)) return false;
    *value = {{edges[0], edges[1]}, {edges[2], edges[3]}};
    return true;
  }
};

// The font's letters differ in width, so the caret is placed by measuring the text before it.
void showFormulaError(const std::vector<std::string_view>& lines) {
  const std::string formula(lines[1]);
  std::size_t end = 0;
  for (std::size_t column = lines[2].find('^'); column > 0 && end < formula.size(); --column) {
    for (++end; end < formula.size() && (static_cast<unsigned char>(formula[end]) & 0xc0U) == 0x80U;) ++end;
  }
  showError(std::string(lines[0]));
  ImGui::TextUnformatted(formula.data(), formula.data() + formula.size());
  ImGui::SetCursorPosX(ImGui::GetCursorPosX() + ImGui::CalcTextSize(formula.data(), formula.data() + end).x);
  showError("^");
}

// Starts a row, with a keyframe button for the targets. Returns true if the label was right-clicked.
bool rowLabel(Editor& editor, std::string_view label, std::string_view help,
              const std::vector<std::string>& targets) {
  const bool isPulsed = std::ranges::any_of(editor.draft.animation.pulses, [&](const Pulse& pulse) {
    return std::ranges::count(targets, pulse.target) > 0;
  });
  const float left = ImGui::GetCursorPosX();
  ImGui::AlignTextToFramePadding();
  ImGui::PushStyleColor(ImGuiCol_Text, isPulsed ? kSoundColor : ImGui::GetColorU32(ImGuiCol_Text));
  ImGui::TextUnformatted(label.data(), label.data() + label.size());
  ImGui::PopStyleColor();
  const bool reset = ImGui::IsItemClicked(ImGuiMouseButton_Right);
  showHelp(help);
  ImGui::SameLine(left + (kLabelEms - 1.1F) * ImGui::GetFontSize());
  drawKeyframeButton(editor, targets);
  ImGui::SameLine(left + kLabelEms * ImGui::GetFontSize());
  ImGui::SetNextItemWidth(-1);
  return reset;
}

}  // namespace

bool editValue(Editor& editor, std::string_view path, std::size_t channel, bool mayPulse) {
  const Parameter& parameter = parameterAt(path);
  const std::string key = parameter.keyFor(channel);
  const ControlGroup group(key);
  const ImVec2 corner = ImGui::GetCursorScreenPos();
  const ImVec2 end{corner.x + ImGui::CalcItemWidth(), corner.y + ImGui::GetFrameHeight()};
  const bool changed = std::visit(Control{parameter, channelColor(editor.draft, channel), editor.draft},
                                  parameter.locate(editor.draft, channel));
  nameControlAt({}, corner, end);
  if (mayPulse) offerNumberMenu(editor, targetsOf(editor.draft, parameter, channel), corner, end);
  return changed;
}

void showErrorOf(const Editor& editor, const std::string& key) {
  if (const std::optional<InputError>& error = editor.error(); error && error->place().key == key) {
    const std::vector<std::string_view> lines = split(error->problem(), '\n');
    lines.size() == 3 ? showFormulaError(lines) : showError(error->problem());
  }
}

bool editParameter(Editor& editor, std::string_view path, std::size_t channel) {
  const Parameter& parameter = parameterAt(path);
  const std::string key = parameter.keyFor(channel);
  bool changed = false;
  {
    const ControlGroup group(key);
    changed = rowLabel(editor, labelOf(parameter),
                       fmt::format("{}\n\n{}\nCtrl-click a slider to type. Right-click here for the default.",
                                   parameter.help, key),
                       targetsOf(editor.draft, parameter, channel));
  }
  if (changed) restoreDefaults(editor.draft, key);
  changed = editValue(editor, path, channel) || changed;
  if (const Field field = parameter.locate(editor.draft, channel); std::holds_alternative<Palette*>(field)) {
    const ControlGroup group(key);
    changed = editGradient(*std::get<Palette*>(field)) || changed;
  }
  showErrorOf(editor, key);
  return changed;
}

bool editCoefficient(Editor& editor, const std::string& label, std::string_view help, const std::string& key,
                     Complex& value) {
  const ControlGroup group(key);
  const bool reset = rowLabel(editor, label, fmt::format("{}\n\n{}", help, key), {key});
  const ImVec2 corner = ImGui::GetCursorScreenPos();
  const ImVec2 end{corner.x + ImGui::CalcItemWidth(), corner.y + ImGui::GetFrameHeight()};
  editComplex(value, parameterAt("coefficients").range, editor.draft.view);
  offerNumberMenu(editor, {key}, corner, end);
  return reset;
}

}  // namespace gb
