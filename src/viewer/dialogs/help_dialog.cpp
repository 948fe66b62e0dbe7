#include "viewer/commands.h"
#include "viewer/dialogs/dialog.h"
#include "viewer/widgets/widgets.h"

namespace gb {
namespace {

constexpr auto kGestures = std::to_array<std::pair<const char*, const char*>>({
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
    {"Escape", "Close a menu or a dialog"},
    {"", ""},
    {"In the timeline", ""},
    {"Left, Right", "Step a frame"},
    {"Down, Up", "Step a keyframe"},
    {"Wheel", "Zoom; with Shift, scroll"},
    {"Drag a box", "Select keyframes"},
    {"Drag a keyframe", "Move it, or set its value"},
    {"Ctrl+A, C, V", "Select all, copy, paste"},
    {"Delete", "Delete the selected ones"},
});

class HelpDialog final : public Dialog {
 public:
  [[nodiscard]] std::string title() const override { return "Mouse and keys"; }
  [[nodiscard]] ImVec2 size() const override { return {44, 0}; }

  bool draw() override {
    const float em = ImGui::GetFontSize();
    const auto row = [&](const char* how, const char* what, float indent) {
      ImGui::TextDisabled("%s", how);
      ImGui::SameLine(indent * em);
      ImGui::TextUnformatted(what);
    };
    if (isInBrowser())
      showNote(
          "With fingers, drag to pan and pinch to zoom. The desktop program also has MP4 and WebM videos, sound, OSC, EXR files, checkpoints and tracing on the GPU.");
    ImGui::BeginGroup();
    if (isOffered(Command::kSound)) row("Right-click a number", "Let it follow the sound", 9.5F);
    for (const auto& [how, what] : kGestures) row(how, what, 9.5F);
    ImGui::EndGroup();
    if (ImGui::GetContentRegionAvail().x > 39 * em) ImGui::SameLine(22 * em);
    ImGui::BeginGroup();
    for (const CommandEntry& entry : kCommands) {
      if (*keyShownFor(entry) != 0 && isOffered(entry.command)) row(entry.key, entry.label, 6.5F);
    }
    ImGui::EndGroup();
    return true;
  }
};

}  // namespace

std::unique_ptr<Dialog> helpDialog() { return std::make_unique<HelpDialog>(); }

}  // namespace gb
