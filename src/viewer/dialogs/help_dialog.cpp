#include "viewer/commands.h"
#include "viewer/dialogs/dialog.h"

namespace gb {
namespace {

constexpr std::array<std::pair<const char*, const char*>, 13> kGestures{{
    {"Drag", "Pan"},
    {"Wheel", "Zoom about the cursor"},
    {"Shift+drag", "Zoom to a box"},
    {"Right-drag", "Rotate"},
    {"Ctrl+drag", "Tilt from z towards c"},
    {"Ctrl+Shift+drag", "Tilt crosswise"},
    {"Hover on a label", "Read what it does"},
    {"Right-click a label", "Restore the default"},
    {"Ctrl+click a slider", "Type a value"},
    {"Shift+drag a slider", "Ten times finer"},
    {"Arrows on a slider", "Nudge it"},
    {"Drop a file", "Open it"},
    {"Escape", "Close a dialog"},
}};

class HelpDialog final : public Dialog {
 public:
  [[nodiscard]] std::string title() const override { return "Mouse and keys"; }
  [[nodiscard]] ImVec2 size() const override { return {42, 0}; }

  bool draw() override {
    const float em = ImGui::GetFontSize();
    const auto row = [&](const char* how, const char* what, float indent) {
      ImGui::TextDisabled("%s", how);
      ImGui::SameLine(indent * em);
      ImGui::TextUnformatted(what);
    };
    ImGui::BeginGroup();
    for (const auto& [how, what] : kGestures) row(how, what, 9);
    ImGui::EndGroup();
    ImGui::SameLine(21 * em);
    ImGui::BeginGroup();
    for (const CommandEntry& entry : kCommands) row(entry.key, entry.label, 6.5F);
    ImGui::EndGroup();
    return true;
  }
};

}  // namespace

std::unique_ptr<Dialog> helpDialog() { return std::make_unique<HelpDialog>(); }

}  // namespace gb
