#include <imgui.h>

#include <algorithm>

#include "viewer/panels/panels.h"

namespace gb {
namespace {

std::optional<FitRequest> drawFormulaMenu(Editor& editor) {
  const auto known = std::ranges::find_if(namedFormulas(), [&](const NamedFormula& each) {
    return editor.draft.orbit.formula.text() == each.formula;
  });
  std::optional<FitRequest> request;
  const float buttonWidth = 3 * ImGui::GetFontSize();
  plainLabel("Fractal");
  ImGui::SetNextItemWidth(-buttonWidth - ImGui::GetStyle().ItemSpacing.x);
  if (ImGui::BeginCombo("##fractal", known == namedFormulas().end() ? "Your own" : known->name,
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
                   {buttonWidth, 0}))
    request.emplace();
  return request;
}

void drawOrbitPanel(Editor& editor) {
  if (!beginFolded("Start and escape")) return;
  if (editParameter(editor, "orbit.start")) editor.followFormulas();
  editParameters(editor, {"orbit.escape_radius", "orbit.converge", "orbit.branch"});
  if (editor.draft.mode != Mode::kEscapeTime) editParameter(editor, "orbit.skip");
}

}  // namespace

std::optional<FitRequest> drawShapeTab(Editor& editor) {
  editParameter(editor, "mode");
  const std::optional<FitRequest> request = drawFormulaMenu(editor);
  if (editParameter(editor, "orbit.formula")) editor.followFormulas();
  for (auto& [name, value] : editor.draft.coefficients) {
    if (editCoefficient(editor, name,
                        "A coefficient: its real and imaginary part.\nRight-click here to make it real.",
                        "coefficients." + name, value))
      value.imag(0);
  }
  if (editor.draft.mode == Mode::kEscapeTime) {
    drawHeading("Iterations");
    editParameters(editor, {"escape_time.max_iterations", "escape_time.iterations_per_decade"});
  } else {
    drawChannelLimits(editor);
  }
  drawOrbitPanel(editor);
  return request;
}

}  // namespace gb
