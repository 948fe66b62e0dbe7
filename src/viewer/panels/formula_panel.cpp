#include <imgui.h>

#include <algorithm>

#include "viewer/panels/panels.h"
#include "viewer/widgets/widgets.h"

namespace gb {

namespace {

std::optional<FitRequest> drawFormulaMenu(Editor& editor) {
  const auto known = std::ranges::find_if(namedFormulas(), [&](const NamedFormula& each) {
    return editor.draft.orbit.formula.text() == each.formula;
  });
  std::optional<FitRequest> request;
  const float buttonWidth = 3 * ImGui::GetFontSize();
  rowLabel(editor, "Fractal", "Well-known formulas, each with its own start, radius and view.", {});
  ImGui::SetNextItemWidth(-buttonWidth - ImGui::GetStyle().ItemSpacing.x);
  if (ImGui::BeginCombo("##fractal", known == namedFormulas().end() ? "your own" : known->name,
                        ImGuiComboFlags_HeightLargest)) {
    for (const NamedFormula& each : namedFormulas()) {
      if (named(std::string("fractal/") + each.name, ImGui::Selectable(each.name))) request = {&each};
      showHelp(each.formula);
    }
    ImGui::EndCombo();
  } else {
    nameControl("fractal");
  }
  ImGui::SameLine();
  if (toggleButton("Fit", false, "Frame the subject, and find a start, a radius and a region for it (A).",
                   buttonWidth))
    request.emplace();
  return request;
}

}  // namespace

std::optional<FitRequest> drawFormulaPanel(Editor& editor) {
  if (!beginSection("Formula", true)) return std::nullopt;
  editParameter(editor, "mode");
  const std::optional<FitRequest> request = drawFormulaMenu(editor);
  if (editParameter(editor, "orbit.formula")) editor.followFormulas();
  for (auto& [name, value] : editor.draft.coefficients) {
    const ControlGroup group("coefficients." + name);
    if (rowLabel(editor, name,
                 "A coefficient: its real and imaginary part.\nRight-click here to make it real.",
                 {"coefficients." + name}))
      value.imag(0);
    editComplex(value, parameterAt("coefficients").range, editor.draft.view);
  }
  return request;
}

}  // namespace gb
