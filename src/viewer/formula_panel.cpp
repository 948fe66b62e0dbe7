#include <imgui.h>

#include "viewer/panels.h"
#include "viewer/widgets.h"

namespace gb {

ImVec2 drawFormulaPanel(Editor& editor) {
  std::optional<ImVec2> firstSlider;
  if (!ImGui::CollapsingHeader("Formula", ImGuiTreeNodeFlags_DefaultOpen)) return {};
  editParameter(editor, "mode");
  if (editParameter(editor, "orbit.formula")) editor.followFormulas();
  for (auto& [name, value] : editor.draft.coefficients) {
    ImGui::PushID(name.c_str());
    if (rowLabel(editor, name,
                 "A coefficient: its real and imaginary part.\nRight-click here to make it real.",
                 {"coefficients." + name}))
      value.imag(0);
    if (!firstSlider) firstSlider = ImGui::GetCursorScreenPos();
    editComplex(value, parameterAt("coefficients").range);
    ImGui::PopID();
  }
  return firstSlider.value_or(ImVec2());
}

}  // namespace gb
