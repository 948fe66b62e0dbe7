#include "viewer/dialogs/dialog.h"

#include <utility>

#include "viewer/model/message.h"
#include "viewer/widgets/widgets.h"
#include "viewer/window.h"

namespace gb {

void DialogQueue::draw(bool escapePressed, const Area& side) {
  if (waiting_.empty()) return;
  Dialog& dialog = *waiting_.front();
  const std::string title = dialog.title();
  if (!std::exchange(isOpen_, true)) {
    ImGui::OpenPopup(title.c_str());
    Window::wake();
  }
  const float em = ImGui::GetFontSize();
  const ImVec2 room{ImGui::GetIO().DisplaySize.x - em, ImGui::GetIO().DisplaySize.y - em};
  if (dialog.isBeside()) {
    ImGui::SetNextWindowPos(side.corner);
    ImGui::SetNextWindowSize(side.size);
  } else {
    ImGui::SetNextWindowPos(ImGui::GetMainViewport()->GetCenter(), ImGuiCond_Always, {0.5F, 0.5F});
    ImGui::SetNextWindowSize({dialog.size().x * em, dialog.size().y * em});
    ImGui::SetNextWindowSizeConstraints({0, 0}, room);
  }
  ImGui::GetStyle().Colors[ImGuiCol_ModalWindowDimBg].w = dialog.isBeside() ? 0 : 0.55F;
  bool staysOpen = true;
  if (ImGui::BeginPopupModal(title.c_str(), &staysOpen,
                             ImGuiWindowFlags_NoResize | ImGuiWindowFlags_NoMove)) {
    noteFact("dialog", title);
    noteFact("problem", problem_);
    if (!problem_.empty()) showError(problem_);
    try {
      staysOpen = !escapePressed && dialog.draw();
    } catch (const std::exception& error) {
      problem_ = failureOf(error).text;
    }
    if (!staysOpen) ImGui::CloseCurrentPopup();
    ImGui::EndPopup();
  }
  if (staysOpen) return;
  waiting_.pop_front();
  isOpen_ = false;
  problem_.clear();
  Window::wake();
}

}  // namespace gb
