#include "base/text.h"
#include "viewer/panels/layout.h"
#include "viewer/widgets/widgets.h"

namespace gb {
namespace {

// `anchor` says where in the picture it lies, from 0 to 1 each way.
void beginCard(const char* name, const Area& picture, ImVec2 anchor, float ems) {
  const float em = ImGui::GetFontSize();
  ImGui::SetNextWindowPos({std::lerp(picture.corner.x + em, picture.end().x - em, anchor.x),
                           std::lerp(picture.corner.y + em, picture.end().y - em, anchor.y)},
                          ImGuiCond_Always, anchor);
  ImGui::SetNextWindowSize({std::min(ems * em, picture.size.x - 2 * em), 0});
  ImGui::Begin(name, nullptr,
               ImGuiWindowFlags_NoTitleBar | ImGuiWindowFlags_NoResize | ImGuiWindowFlags_NoMove |
                   ImGuiWindowFlags_NoFocusOnAppearing | ImGuiWindowFlags_HorizontalScrollbar);
}

void drawAdvice(Workspace& workspace, const Advice& advice) {
  showWarning(capitalised(advice.cause) + ".");
  Editor& editor = workspace.editor;
  const std::string label =
      advice.suitsAFit ? "Fit the picture to the formula" : "Set " + advice.describeFix();
  if (named("Apply the advice", ImGui::Button(label.c_str()))) {
    workspace.attempt([&] {
      advice.suitsAFit ? workspace.fit(editor.draft)
                       : editor.editPosed([&] { advice.applyTo(editor.draft); });
    });
  }
  if (flowingButton("Dismiss", {})) workspace.adviser.dismiss();
}

}  // namespace

void drawNotice(Workspace& workspace, const Area& picture) {
  const std::optional<Message> message = workspace.message;
  const bool showsMessage = message && (message->isError || message->isWarning);
  const std::optional<Advice> advice = workspace.lesson ? std::nullopt : workspace.adviser.advice();
  if (!showsMessage && !advice) return;
  beginCard("notice", picture, {0.5F, 1}, 32);
  if (showsMessage) {
    message->isError ? showError(message->text) : showWarning(message->text);
    if (button("Dismiss")) workspace.message.reset();
  } else if (advice) {
    drawAdvice(workspace, *advice);
  }
  ImGui::End();
}

void drawWelcome(Workspace& workspace, SidePanel& panel, const Area& picture) {
  const auto offer = [](const char* label, const char* text) {
    const bool isClicked = button(label, {5.5F * ImGui::GetFontSize(), 0});
    ImGui::SameLine();
    ImGui::TextWrapped("%s", text);
    return isClicked;
  };
  const ControlGroup group("welcome");
  beginCard("welcome", picture, {1, 0}, 21);
  ImGui::TextUnformatted("Three things to try");
  if (offer("Shape it", "Drag a number beside p, q or r.")) panel.tab = SidePanel::Tab::kShape;
  if (offer("Colour it", "Click one of the small pictures.")) panel.tab = SidePanel::Tab::kColour;
  const bool startsLesson = offer("See why", "Watch how the picture is made.");
  if (startsLesson && !workspace.lesson) workspace.perform(Command::kLesson);
  if (mainButton("Got it") || startsLesson) workspace.preferences.isWelcomed = true;
  ImGui::End();
}

}  // namespace gb
