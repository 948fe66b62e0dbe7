#include "viewer/widgets/typed_box.h"

#include <imgui.h>

#include <utility>

#include "base/error.h"
#include "base/text.h"
#include "scene/numbers.h"
#include "viewer/widgets/widgets.h"

namespace gb {
namespace {

// Only one is open at a time.
struct OpenBox {
  ImGuiID id = 0;
  std::string text{};
  std::string problem{};
  // The text that has been warned of, which a second Enter takes.
  std::string doubted{};
  bool wantsFocus = true;
  int lastFrame = 0;
};

void showBelow(const std::string& problem) {
  ImGui::SetNextWindowPos({ImGui::GetItemRectMin().x, ImGui::GetItemRectMax().y});
  ImGui::BeginTooltip();
  ImGui::PushTextWrapPos(ImGui::GetFontSize() * 24);
  showError(capitalised(problem));
  ImGui::PopTextWrapPos();
  ImGui::EndTooltip();
}

void submit(OpenBox& box, const Typing& typing) {
  try {
    const std::optional<std::string> doubt = doubtAboutQuotient(box.text);
    if (doubt && std::exchange(box.doubted, box.text) != box.text)
      throw InputError(*doubt + ". Enter takes it as it is.");
    typing.take(box.text);
    box = {};
  } catch (const InputError& error) {
    box.problem = error.problem();
    box.wantsFocus = true;
  }
}

}  // namespace

bool sliderOrBox(const char* id, const std::function<void()>& drawSlider, const Typing& typing) {
  static OpenBox box;
  if (box.id != ImGui::GetID(id) || box.lastFrame + 1 < ImGui::GetFrameCount()) {
    drawSlider();
    const bool opens = ImGui::IsItemActivated() &&
                       (ImGui::GetIO().KeyCtrl ||
                        (typing.opensByDoubleClick && ImGui::IsMouseDoubleClicked(ImGuiMouseButton_Left)));
    if (opens) box = {.id = ImGui::GetID(id), .text = typing.value, .lastFrame = ImGui::GetFrameCount()};
    return !opens;
  }
  box.lastFrame = ImGui::GetFrameCount();
  if (box.wantsFocus) ImGui::SetKeyboardFocusHere();
  ImGui::PushID(id);
  const bool isEntered =
      editText(box.text, ImGuiInputTextFlags_EnterReturnsTrue | ImGuiInputTextFlags_AutoSelectAll);
  ImGui::PopID();
  const bool isLeft = !box.wantsFocus && !ImGui::IsItemActive();
  box.wantsFocus = box.wantsFocus && !ImGui::IsItemActive();
  noteFact("typing problem", box.problem);
  if (!box.problem.empty()) showBelow(box.problem);
  if (isEntered || (isLeft && box.problem.empty() && box.text != typing.value)) {
    submit(box, typing);
  } else if (isLeft) {
    box = {};
  }
  return false;
}

}  // namespace gb
