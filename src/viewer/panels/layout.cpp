#include "viewer/panels/layout.h"

#include <cmath>

#include "viewer/lesson/lesson_panel.h"
#include "viewer/widgets/widgets.h"

namespace gb {
namespace {

void drawArea(const char* name, const Area& area, const std::function<void()>& draw,
              ImGuiWindowFlags flags = 0) {
  if (area.isEmpty()) return;
  ImGui::SetNextWindowPos(area.corner);
  ImGui::SetNextWindowSize(area.size);
  ImGui::Begin(name, nullptr,
               flags | ImGuiWindowFlags_NoDecoration | ImGuiWindowFlags_NoMove |
                   ImGuiWindowFlags_NoScrollWithMouse | ImGuiWindowFlags_NoBackground |
                   ImGuiWindowFlags_NoBringToFrontOnFocus);
  draw();
  ImGui::End();
}

// In the current window's margin. Returns whether it is being dragged.
bool drawSplitter(const char* name, const Area& area, ImGuiMouseCursor cursor) {
  const ImVec2 before = ImGui::GetCursorScreenPos();
  ImGui::PushClipRect(area.corner, area.end(), false);
  ImGui::SetCursorScreenPos(area.corner);
  named(name, ImGui::InvisibleButton(name, area.size));
  if (ImGui::IsItemHovered() || ImGui::IsItemActive()) {
    ImGui::SetMouseCursor(cursor);
    ImGui::GetWindowDrawList()->AddRectFilled(area.corner, area.end(),
                                              ImGui::GetColorU32(ImGuiCol_SliderGrab));
  }
  ImGui::PopClipRect();
  ImGui::SetCursorScreenPos(before);
  return ImGui::IsItemActive() && ImGui::IsMouseDragging(ImGuiMouseButton_Left, 1);
}

WantedSizes sizesWantedBy(const Workspace& workspace) {
  const Preferences& preferences = workspace.preferences;
  if (workspace.isOn(Command::kStage)) return {};
  if (const Dialog* dialog = workspace.dialogs.shown(); dialog != nullptr && dialog->isBeside())
    return {std::max(preferences.panelWidth, dialog->size().x), 0};
  if (workspace.isOn(Command::kPanels)) return {};
  const bool showsTimeline = workspace.isOn(Command::kTimeline) && !workspace.lesson;
  return {std::max(1.0F, preferences.panelWidth),
          showsTimeline ? std::max(1.0F, preferences.timelineHeight) : 0};
}

void drawPicture(Workspace& workspace) {
  Editor& editor = workspace.editor;
  Canvas& canvas = workspace.canvas;
  if (std::optional<Lesson>& lesson = workspace.lesson) {
    Scene scene = lesson->scene();
    canvas.interact(scene, std::nullopt);
    lesson->show(scene.view, canvas.size());
    drawLessonOverlay(*lesson, canvas);
  } else {
    editor.editPosed([&] { canvas.interact(editor.draft, workspace.frame()); });
  }
  if (workspace.isOn(Command::kStage)) return ImGui::SetMouseCursor(ImGuiMouseCursor_None);
  if (workspace.isOn(Command::kProbe))
    canvas.drawProbe(workspace.lesson ? workspace.lesson->scene() : editor.still());
}

}  // namespace

void Layout::draw(Workspace& workspace) {
  workspace.beginFrame();
  const LiveStatus status = workspace.live.status();
  const float em = ImGui::GetFontSize();
  const float grip = std::round(0.4F * em);
  const Areas areas = shareOut(ImGui::GetIO().DisplaySize, em, sizesWantedBy(workspace));
  const bool hasDialogBeside = workspace.dialogs.isShowing() && workspace.dialogs.shown()->isBeside();
  Preferences& preferences = workspace.preferences;

  drawArea(
      "panel", hasDialogBeside ? Area{} : areas.panel,
      [&] {
        const Area edge{{areas.panel.end().x - grip, 0}, {grip, areas.panel.size.y}};
        if (!areas.isUpright && drawSplitter("panel's edge", edge, ImGuiMouseCursor_ResizeEW))
          preferences.panelWidth = (ImGui::GetMousePos().x + grip / 2) / em;
        panel_.draw(workspace, status);
      },
      ImGuiWindowFlags_MenuBar);
  drawArea("status", areas.status, [&] {
    ImGui::SetCursorPosY(std::round((areas.status.size.y - ImGui::GetFrameHeight()) / 2));
    drawStatusLine(workspace, status);
  });
  drawArea("timeline", areas.timeline, [&] {
    if (drawSplitter("timeline's edge", {areas.timeline.corner, {areas.timeline.size.x, grip}},
                     ImGuiMouseCursor_ResizeNS))
      preferences.timelineHeight = (areas.timeline.end().y - ImGui::GetMousePos().y + grip / 2) / em;
    timeline_.draw(workspace);
  });
  drawArea("canvas", areas.picture, [&] { drawPicture(workspace); });
  if (!workspace.isOn(Command::kStage)) {
    drawNotice(workspace, areas.picture);
    if (!preferences.isWelcomed && !areas.panel.isEmpty() && !workspace.dialogs.isShowing() &&
        !workspace.lesson)
      drawWelcome(workspace, panel_, areas.picture);
  }
  workspace.endFrame(hasDialogBeside ? areas.panel : Area{});
}

}  // namespace gb
