#include "viewer/panels/layout.h"

#include <cmath>

#include "base/text.h"
#include "viewer/panels/panels.h"
#include "viewer/widgets/widgets.h"

namespace gb {
namespace {

constexpr float kPanelEms = 23;
constexpr float kTimelineEms = 13;
constexpr ImGuiWindowFlags kFixedWindow =
    ImGuiWindowFlags_NoTitleBar | ImGuiWindowFlags_NoResize | ImGuiWindowFlags_NoMove;

void beginRegion(const char* name, ImVec2 place, ImVec2 size, ImGuiWindowFlags flags) {
  ImGui::SetNextWindowPos(place);
  ImGui::SetNextWindowSize(size);
  ImGui::Begin(name, nullptr,
               flags | kFixedWindow | ImGuiWindowFlags_NoBackground | ImGuiWindowFlags_NoBringToFrontOnFocus);
}

void drawToolbar(Workspace& workspace) {
  const float width = (ImGui::GetContentRegionAvail().x - 3 * ImGui::GetStyle().ItemSpacing.x) / 4;
  for (const auto& [label, command] :
       {std::pair("Gallery", Command::kGallery), std::pair("Variations", Command::kVariations),
        std::pair("Animate", Command::kTimeline), std::pair("Export", Command::kExport)}) {
    if (command != Command::kGallery) ImGui::SameLine();
    if (toggleButton(label, workspace.isOn(command), "", width))
      workspace.attempt([&, chosen = command] { workspace.perform(chosen); });
  }
}

void fitAsAsked(Workspace& workspace, FitRequest request) {
  Scene scene = workspace.editor.draft;
  if (request.formula != nullptr) request.formula->applyTo(scene);
  workspace.attempt([&] { workspace.fit(scene); });
}

void drawAdvice(Workspace& workspace, const Advice& advice) {
  showWarning(capitalised(advice.cause) + ".");
  Editor& editor = workspace.editor;
  const std::string label =
      advice.suitsAFit ? "Fit the picture to the formula" : "Set " + advice.describeCure();
  if (named("Apply the advice", ImGui::Button(label.c_str()))) {
    workspace.attempt([&] {
      advice.suitsAFit ? workspace.fit(editor.draft)
                       : editor.editPosed([&] { advice.applyTo(editor.draft); });
    });
  }
  ImGui::SameLine();
  if (button("Dismiss")) workspace.adviser.dismiss();
}

// Errors and warnings can be long, and must show even when the panels are hidden.
void drawNoticeBox(Workspace& workspace, ImVec2 bottomMiddle) {
  const std::optional<Message> message = workspace.message;
  const bool showsMessage = message && (message->isError || message->isWarning);
  const std::optional<Advice> advice = workspace.adviser.advice();
  if (!showsMessage && !advice) return;
  ImGui::SetNextWindowPos(bottomMiddle, ImGuiCond_Always, {0.5F, 1});
  ImGui::SetNextWindowSize({32 * ImGui::GetFontSize(), 0});
  ImGui::Begin("notice", nullptr,
               kFixedWindow | ImGuiWindowFlags_NoFocusOnAppearing | ImGuiWindowFlags_HorizontalScrollbar);
  if (showsMessage) {
    message->isError ? showError(message->text) : showWarning(message->text);
    if (button("Dismiss")) workspace.message.reset();
  } else if (advice) {
    drawAdvice(workspace, *advice);
  }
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
  const float below =
      bar + (showsPanels && workspace.isOn(Command::kTimeline) ? std::round(em * kTimelineEms) : 0);
  if (showsPanels) {
    beginRegion("panels", {0, 0}, {panel, whole.y - bar}, ImGuiWindowFlags_MenuBar);
    drawMenuBar(workspace);
    drawToolbar(workspace);
    std::optional<FitRequest> fitting;
    editor.editPosed([&] {
      fitting = drawFormulaPanel(editor);
      looks_.draw(editor, status.frame);
      editor.draft.mode == Mode::kEscapeTime ? drawEscapeTimePanel(editor) : drawChannelsPanel(editor);
      drawTonePanel(editor, status.frame.get());
      drawFinishPanel(editor);
      drawViewPanel(editor);
      drawSamplingPanel(editor);
      drawScenePanel(editor);
    });
    if (fitting) fitAsAsked(workspace, *fitting);
    ImGui::End();
    beginRegion("status", {0, whole.y - bar}, {whole.x, bar},
                ImGuiWindowFlags_NoScrollbar | ImGuiWindowFlags_NoScrollWithMouse);
    drawStatusLine(workspace, status);
    ImGui::End();
  }

  if (below > bar) {
    beginRegion("timeline", {panel, whole.y - below}, {whole.x - panel, below - bar},
                ImGuiWindowFlags_NoScrollbar | ImGuiWindowFlags_NoScrollWithMouse);
    timeline_.draw(workspace);
    ImGui::End();
  }
  beginRegion("canvas", {panel, 0}, {whole.x - panel, whole.y - below},
              ImGuiWindowFlags_NoScrollbar | ImGuiWindowFlags_NoScrollWithMouse);
  editor.editPosed([&] {
    workspace.canvas.interact(editor.draft,
                              workspace.isOn(Command::kFrame) || workspace.document.checkpoint());
  });
  if (workspace.isOn(Command::kProbe)) workspace.canvas.drawProbe(editor.still());
  ImGui::End();
  drawNoticeBox(workspace, {(panel + whole.x) / 2, whole.y - below - em});
  workspace.endFrame();
}

}  // namespace gb
