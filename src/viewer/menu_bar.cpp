#include "viewer/layout.h"
#include "viewer/memory.h"
#include "viewer/widgets.h"

namespace gb {
namespace {

void drawRecentMenu(Workspace& workspace) {
  if (!ImGui::BeginMenu("Open recent")) return;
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
    if (!ImGui::BeginMenu(menu)) continue;
    for (const CommandEntry& entry : kCommands) {
      if (entry.menu != menu) continue;
      if (ImGui::MenuItem(entry.label, entry.key, workspace.isOn(entry.command)))
        workspace.attempt([&] { workspace.perform(entry.command); });
      if (entry.command == Command::kOpen) drawRecentMenu(workspace);
    }
    ImGui::EndMenu();
  }
  ImGui::EndMenuBar();
}

}  // namespace gb
