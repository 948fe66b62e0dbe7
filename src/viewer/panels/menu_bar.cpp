#include <fmt/format.h>

#include "viewer/model/user_files.h"
#include "viewer/panels/side_panel.h"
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

void drawScreenMenu(Workspace& workspace) {
  if (!beginMenu("Stage on")) return;
  const std::vector<std::string> names = Window::screenNames();
  for (std::size_t screen = 0; screen < names.size(); ++screen) {
    if (textChoice(fmt::format("{}: {}", screen + 1, names[screen]), false)) workspace.enterStage(screen);
  }
  ImGui::EndMenu();
}

void drawHistoryButtons(Workspace& workspace) {
  ImGui::SetCursorPosX(ImGui::GetWindowWidth() - ImGui::GetStyle().WindowPadding.x -
                       2 * ImGui::GetFrameHeight() - ImGui::GetStyle().ItemSpacing.x);
  ImGui::PushStyleColor(ImGuiCol_Button, IM_COL32_BLACK_TRANS);
  if (iconButton(icon::kUndo, "undo", "Undo (Ctrl+Z).")) workspace.perform(Command::kUndo);
  if (iconButton(icon::kRedo, "redo", "Redo (Ctrl+Shift+Z).")) workspace.perform(Command::kRedo);
  ImGui::PopStyleColor();
}

}  // namespace

void drawMenuBar(Workspace& workspace) {
  constexpr std::array kLastOfTheirKind{Command::kSound, Command::kSaveAs,      Command::kRecord,
                                        Command::kRedo,  Command::kSmallBuddha, Command::kPause,
                                        Command::kPlay,  Command::kStage};
  if (!ImGui::BeginMenuBar()) return;
  for (const char* menu : {"File", "Edit", "View", "Help"}) {
    if (!beginMenu(menu)) continue;
    for (const CommandEntry& entry : kCommands) {
      // A page gets the clipboard only from the keys.
      if (entry.menu != menu || !isOffered(entry.command) ||
          (isInBrowser() && entry.command == Command::kPaste))
        continue;
      if (named(entry.label, ImGui::MenuItem(entry.label, keyShownFor(entry), workspace.isOn(entry.command))))
        workspace.perform(entry.command);
      if (entry.command == Command::kOpen && !isInBrowser()) drawRecentMenu(workspace);
      if (entry.command == Command::kStage) drawScreenMenu(workspace);
      if (std::ranges::count(kLastOfTheirKind, entry.command) > 0) ImGui::Separator();
    }
    ImGui::EndMenu();
  }
  drawHistoryButtons(workspace);
  ImGui::EndMenuBar();
}

}  // namespace gb
