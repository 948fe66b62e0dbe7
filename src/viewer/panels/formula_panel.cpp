#include <imgui.h>

#include "viewer/panels/panels.h"
#include "viewer/widgets/widgets.h"

namespace gb {

void drawFormulaPanel(Editor& editor) {
  if (!beginSection("Formula", true)) return;
  editParameter(editor, "mode");
  if (editParameter(editor, "orbit.formula")) editor.followFormulas();
  for (auto& [name, value] : editor.draft.coefficients) {
    const ControlGroup group("coefficients." + name);
    if (rowLabel(editor, name,
                 "A coefficient: its real and imaginary part.\nRight-click here to make it real.",
                 {"coefficients." + name}))
      value.imag(0);
    editComplex(value, parameterAt("coefficients").range, editor.draft.view);
  }
}

}  // namespace gb
