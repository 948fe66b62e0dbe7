#include "viewer/layout.h"

#include <cmath>

#include "viewer/panels.h"
#include "viewer/widgets.h"

namespace gb {
namespace {

constexpr float kPanelEms = 23;
constexpr ImGuiWindowFlags kFixedWindow =
    ImGuiWindowFlags_NoTitleBar | ImGuiWindowFlags_NoResize | ImGuiWindowFlags_NoMove;

void beginRegion(const char* name, ImVec2 place, ImVec2 size, ImGuiWindowFlags flags) {
  ImGui::SetNextWindowPos(place);
  ImGui::SetNextWindowSize(size);
  ImGui::Begin(name, nullptr,
               flags | kFixedWindow | ImGuiWindowFlags_NoBackground | ImGuiWindowFlags_NoBringToFrontOnFocus);
}

void drawToolbar(Workspace& workspace) {
  const float width = (ImGui::GetContentRegionAvail().x - 2 * ImGui::GetStyle().ItemSpacing.x) / 3;
  for (const auto& [label, command] :
       {std::pair("Gallery", Command::kGallery), std::pair("Variations", Command::kVariations),
        std::pair("Export", Command::kExport)}) {
    if (command != Command::kGallery) ImGui::SameLine();
    if (ImGui::Button(label, {width, 0}))
      workspace.attempt([&, chosen = command] { workspace.perform(chosen); });
  }
}

// Errors can be long, and must show even when the panels are hidden.
void drawErrorBox(Workspace& workspace, ImVec2 bottomMiddle) {
  if (!workspace.message || !workspace.message->isError) return;
  ImGui::SetNextWindowPos(bottomMiddle, ImGuiCond_Always, {0.5F, 1});
  ImGui::SetNextWindowSize({32 * ImGui::GetFontSize(), 0});
  ImGui::Begin("error", nullptr, kFixedWindow | ImGuiWindowFlags_NoFocusOnAppearing);
  showError(workspace.message->text);
  if (ImGui::Button("Dismiss")) workspace.message.reset();
  ImGui::End();
}

}  // namespace

void Layout::draw(Workspace& workspace) {
  workspace.beginFrame();
  Editor& editor = workspace.editor;
  const LiveStatus status = workspace.live.status();
  const ImVec2 whole = ImGui::GetIO().DisplaySize;
  const float em = ImGui::GetFontSize();
  const bool showsPanels = !workspace.isOn(Command::kPanels);
  const float panel = showsPanels ? std::round(em * kPanelEms) : 0;
  const float bar = showsPanels ? std::round(em + 2 * ImGui::GetStyle().WindowPadding.y) : 0;
  if (showsPanels) {
    beginRegion("panels", {0, 0}, {panel, whole.y - bar}, ImGuiWindowFlags_MenuBar);
    drawMenuBar(workspace);
    drawToolbar(workspace);
    firstSlider_ = drawFormulaPanel(editor);
    editor.draft.mode == Mode::kEscapeTime ? drawEscapeTimePanel(editor) : drawChannelsPanel(editor);
    drawTonePanel(editor, status.frame.get());
    drawViewPanel(editor);
    drawSamplingPanel(editor);
    drawScenePanel(editor);
    ImGui::End();
    beginRegion("status", {0, whole.y - bar}, {whole.x, bar},
                ImGuiWindowFlags_NoScrollbar | ImGuiWindowFlags_NoScrollWithMouse);
    drawStatusLine(workspace, status);
    ImGui::End();
  }

  beginRegion("canvas", {panel, 0}, {whole.x - panel, whole.y - bar},
              ImGuiWindowFlags_NoScrollbar | ImGuiWindowFlags_NoScrollWithMouse);
  workspace.canvas.interact(editor.draft, workspace.isOn(Command::kFrame));
  if (workspace.isOn(Command::kProbe)) workspace.canvas.drawProbe(editor.valid());
  ImGui::End();
  drawErrorBox(workspace, {(panel + whole.x) / 2, whole.y - bar - em});
  workspace.endFrame();
}

}  // namespace gb
