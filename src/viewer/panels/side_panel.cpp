#include "viewer/panels/side_panel.h"

#include <fmt/format.h>

#include <cmath>

#include "viewer/lesson/lesson_panel.h"
#include "viewer/panels/panels.h"
#include "viewer/widgets/widgets.h"

namespace gb {
namespace {

struct MainAction {
  std::string_view icon;
  const char* label;
  Command command;
  const char* help;
};

constexpr std::array<MainAction, 5> kMainActions{{
    {icon::kGallery, "Gallery", Command::kGallery, "Start from a finished scene (G)."},
    {icon::kVariations, "Variations", Command::kVariations, "Choose among scenes like this one (V)."},
    {icon::kLesson, "Lesson", Command::kLesson, "Watch how the picture is made (L)."},
    {icon::kAnimate, "Animate", Command::kTimeline, "Show the timeline (T)."},
    {icon::kExport, "Export", Command::kExport, "Write a picture or a print, at any size (Ctrl+E)."},
}};

// In the middle of the last item, that many heights of the font from its top.
void writeOnItem(const std::string& text, float drop, ImGuiCol color = ImGuiCol_Text) {
  const float spare = ImGui::GetItemRectSize().x - ImGui::CalcTextSize(text.c_str()).x;
  ImGui::GetWindowDrawList()->AddText(
      {ImGui::GetItemRectMin().x + spare / 2, ImGui::GetItemRectMin().y + drop * ImGui::GetFontSize()},
      ImGui::GetColorU32(color), text.c_str());
}

void drawMainActions(Workspace& workspace) {
  const float gap = std::round(ImGui::GetFontSize() / 8);
  const ImVec2 size{(ImGui::GetContentRegionAvail().x + gap) / kMainActions.size() - gap,
                    std::round(2.8F * ImGui::GetFontSize())};
  for (const MainAction& action : kMainActions) {
    if (&action != kMainActions.data()) ImGui::SameLine(0, gap);
    const bool isClicked =
        toggleButton(fmt::format("###{}", action.label), workspace.isOn(action.command), {}, size);
    writeOnItem(std::string(action.icon), 0.35F);
    writeOnItem(action.label, 1.5F);
    showHelp(action.help);
    if (isClicked) workspace.perform(action.command);
  }
}

}  // namespace

void SidePanel::drawTabs() {
  constexpr std::array kNames{"Shape", "Colour", "Camera", "Render"};
  const float em = ImGui::GetFontSize();
  const ControlGroup group("tab");
  const ImVec2 size{ImGui::GetContentRegionAvail().x / kNames.size(), std::round(1.8F * em)};
  for (std::size_t index = 0; index < kNames.size(); ++index) {
    if (index > 0) ImGui::SameLine(0, 0);
    if (named(kNames.at(index), ImGui::InvisibleButton(kNames.at(index), size)))
      tab = static_cast<Tab>(index);
    const bool isOn = tab == static_cast<Tab>(index);
    writeOnItem(kNames.at(index), 0.3F,
                isOn || ImGui::IsItemHovered() ? ImGuiCol_Text : ImGuiCol_TextDisabled);
    const ImVec2 end = ImGui::GetItemRectMax();
    ImGui::GetWindowDrawList()->AddRectFilled(
        {ImGui::GetItemRectMin().x, end.y - std::round(em / (isOn ? 7.0F : 15.0F))}, end,
        ImGui::GetColorU32(isOn ? ImGuiCol_CheckMark : ImGuiCol_Separator));
  }
}

void SidePanel::drawTab(Workspace& workspace, const LiveStatus& status) {
  Editor& editor = workspace.editor;
  std::optional<FitRequest> fitting;
  editor.editPosed([&] {
    switch (tab) {
      case Tab::kShape: fitting = drawShapeTab(editor); return;
      case Tab::kColour: looks_.draw(editor, status.frame); return drawColorTab(editor, status.frame.get());
      case Tab::kCamera: return drawCameraTab(editor);
      case Tab::kRender: return drawRenderTab(editor);
    }
  });
  if (tab == Tab::kCamera) drawViewButtons(workspace);
  if (!fitting) return;
  Scene scene = editor.draft;
  if (fitting->formula != nullptr) fitting->formula->applyTo(scene);
  workspace.attempt([&] { workspace.fit(scene); });
}

void SidePanel::draw(Workspace& workspace, const LiveStatus& status) {
  drawMenuBar(workspace);
  drawMainActions(workspace);
  if (ImGui::GetContentRegionAvail().y < 2 * ImGui::GetFontSize()) return;
  workspace.lesson ? ImGui::Spacing() : drawTabs();
  // Each tab remembers how far it is scrolled.
  ImGui::BeginChild(fmt::format("tab {}", workspace.lesson ? -1 : static_cast<int>(tab)).c_str());
  if (!workspace.lesson) {
    drawTab(workspace, status);
  } else if (!drawLessonPanel(*workspace.lesson, status.frame ? status.frame->progress : Progress{})) {
    workspace.perform(Command::kLesson);
  }
  ImGui::EndChild();
}

}  // namespace gb
