#include "viewer/model/user_files.h"
#include "viewer/panels/layout.h"
#include "viewer/widgets/widgets.h"

namespace gb {
namespace {

// Once it is open, the last item is no longer its label.
bool beginMenu(const char* label) {
  const bool isOpen = ImGui::BeginMenu(label);
  if (!isOpen) nameControl(label);
  return isOpen;
}

void drawRecentMenu(Workspace& workspace) {
  if (!beginMenu("Open recent")) return;
  const std::vector<std::string> paths = recentFiles();
  if (paths.empty()) ImGui::TextDisabled("Nothing yet");
  for (const std::string& path : paths) {
    if (textChoice(path, false)) workspace.attempt([&] { workspace.document.open(path); });
  }
  ImGui::EndMenu();
}

}  // namespace

void drawMenuBar(Workspace& workspace) {
  if (!ImGui::BeginMenuBar()) return;
  for (const char* menu : {"File", "Edit", "View", "Help"}) {
    if (!beginMenu(menu)) continue;
    for (const CommandEntry& entry : kCommands) {
      if (entry.menu != menu) continue;
      if (named(entry.label, ImGui::MenuItem(entry.label, entry.key, workspace.isOn(entry.command))))
        workspace.attempt([&] { workspace.perform(entry.command); });
      if (entry.command == Command::kOpen) drawRecentMenu(workspace);
    }
    ImGui::EndMenu();
  }
  ImGui::EndMenuBar();
}

}  // namespace gb
