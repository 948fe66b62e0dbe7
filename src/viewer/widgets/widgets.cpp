#include "viewer/widgets/widgets.h"

#include <fmt/format.h>
#include <imgui.h>

#include <algorithm>
#include <cmath>

#include "base/text.h"
#include "scene/keys.h"
#include "viewer/widgets/complex_pad.h"
#include "viewer/widgets/gradient_editor.h"
#include "viewer/widgets/keyframe_button.h"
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

struct Control {
  const Parameter& parameter;
  Color channelsColor;
  const Scene& scene;

  bool operator()(bool* value) const { return ImGui::Checkbox("##value", value); }
  bool operator()(double* value) const {
    // A logarithmic slider takes its smallest step from the decimals of its format.
    const bool tiny = parameter.range.logarithmic && parameter.range.usualLeast < 1e-3;
    const char* usual = parameter.range.usualGreatest >= 1e5 ? "%.0f" : "%.3f";
    return slide("##value", *value, parameter.range, tiny ? "%.7f" : usual);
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
    if (!slide("##value", value, range, "%.7f")) return false;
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

  bool operator()(std::int64_t* value) const {
    auto real = static_cast<double>(*value);
    if (!slide("##value", real, parameter.range, "%.0f", 1)) return false;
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
    if (!ImGui::BeginCombo("##value", parameter.choices.at(before).c_str())) return false;
    for (std::size_t index = 0; index < parameter.choices.size(); ++index) {
      if (named(parameter.choices[index],
                ImGui::Selectable(parameter.choices[index].c_str(), index == before)))
        *value.index = static_cast<std::uint8_t>(index);
    }
    ImGui::EndCombo();
    return *value.index != before;
  }

  bool operator()(Interval* value) const {
    return dragValues("##value", *value, parameter.range, 0.002, "%.3f");
  }

  bool operator()(Region* value) const {
    std::array edges{value->least.real(), value->least.imag(), value->greatest.real(),
                     value->greatest.imag()};
    if (!dragValues("##value", edges, parameter.range, 0.01, "%.3g")) return false;
    *value = {{edges[0], edges[1]}, {edges[2], edges[3]}};
    return true;
  }
};

std::string labelOf(const Parameter& parameter) {
  // Its whole name would not fit.
  if (parameter.name() == "iterations_per_decade") return "Per decade";
  if (parameter.path == "spectrum.by") return "Spectrum";
  std::string label(parameter.name());
  std::ranges::replace_if(label, [](char letter) { return letter == '_' || letter == '.'; }, ' ');
  return capitalised(label);
}

void showWrapped(const std::string& text, ImU32 color) {
  ImGui::PushStyleColor(ImGuiCol_Text, color);
  ImGui::TextWrapped("%s", text.c_str());
  ImGui::PopStyleColor();
}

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

}  // namespace

bool rowLabel(Editor& editor, const std::string& label, std::string_view help,
              const std::vector<std::string>& targets) {
  ImGui::AlignTextToFramePadding();
  ImGui::TextUnformatted(label.c_str());
  const bool reset = ImGui::IsItemClicked(ImGuiMouseButton_Right);
  showHelp(help);
  drawKeyframeButton(editor, targets);
  ImGui::SameLine(ImGui::GetFontSize() * kLabelEms);
  ImGui::SetNextItemWidth(-1);
  return reset;
}

bool editParameter(Editor& editor, std::string_view path, std::size_t channel) {
  const Parameter& parameter = parameterAt(path);
  const std::string key = parameter.keyFor(channel);
  const ControlGroup group(key);
  const bool reset =
      rowLabel(editor, labelOf(parameter),
               fmt::format("{}\n\n{}\nCtrl-click a slider to type. Right-click here for the default.",
                           parameter.help, key),
               targetsOf(editor.draft, parameter, channel));
  if (reset) restoreDefaults(editor.draft, key);
  bool changed = std::visit(Control{parameter, channelColor(editor.draft, channel), editor.draft},
                            parameter.locate(editor.draft, channel));
  nameControl();
  if (const Field field = parameter.locate(editor.draft, channel); std::holds_alternative<Palette*>(field))
    changed = editGradient(*std::get<Palette*>(field)) || changed;
  if (const std::optional<InputError>& error = editor.error(); error && error->place().key == key) {
    const std::vector<std::string_view> lines = split(error->problem(), '\n');
    lines.size() == 3 ? showFormulaError(lines) : showError(error->problem());
  }
  return changed || reset;
}

bool beginSection(const char* title, bool startsOpen) {
  return named(title, ImGui::CollapsingHeader(title, startsOpen ? ImGuiTreeNodeFlags_DefaultOpen : 0));
}

bool editComplex(Complex& value, const Range& range, const View& view) {
  // A double has no finer steps.
  constexpr double kLeastStep = 1e-15;
  DecimalComplex point = value;
  const bool changed = editPoint(point, range, std::max<Decimal>(stepInPlane(view), kLeastStep), false);
  value = point.rounded();
  return changed;
}

bool editText(std::string& text, int flags) {
  const auto resize = [](ImGuiInputTextCallbackData* data) {
    auto& grown = *static_cast<std::string*>(data->UserData);
    grown.resize(static_cast<std::size_t>(data->BufTextLen));
    data->Buf = grown.data();
    return 0;
  };
  return ImGui::InputText("##text", text.data(), text.size() + 1, flags | ImGuiInputTextFlags_CallbackResize,
                          resize, &text);
}

bool toggleButton(const char* label, bool on, std::string_view help, std::optional<float> width) {
  ImGui::PushStyleColor(ImGuiCol_Button, ImGui::GetColorU32(on ? ImGuiCol_ButtonActive : ImGuiCol_Button));
  const bool clicked = width ? ImGui::Button(label, {*width, 0}) : ImGui::SmallButton(label);
  ImGui::PopStyleColor();
  const std::string_view text = label;
  nameControl(text.substr(text.rfind('#') + 1));
  showHelp(help);
  return clicked;
}

bool textChoice(const std::string& text, bool selected, int flags) {
  const float start = ImGui::GetCursorPosX();
  ImGui::PushID(text.c_str());
  const bool clicked = named(text, ImGui::Selectable("##choice", selected, flags));
  ImGui::PopID();
  ImGui::SameLine(start);
  ImGui::TextUnformatted(text.c_str());
  return clicked;
}

void showHelp(std::string_view help) {
  if (help.empty() || !ImGui::IsItemHovered(ImGuiHoveredFlags_AllowWhenDisabled) || ImGui::IsAnyItemActive())
    return;
  ImGui::BeginTooltip();
  ImGui::PushTextWrapPos(ImGui::GetFontSize() * 24);
  ImGui::TextUnformatted(help.data(), help.data() + help.size());
  ImGui::PopTextWrapPos();
  ImGui::EndTooltip();
}

void showError(const std::string& text) { showWrapped(text, kErrorColor); }

void showWarning(const std::string& text) { showWrapped(text, kWarningColor); }

}  // namespace gb
