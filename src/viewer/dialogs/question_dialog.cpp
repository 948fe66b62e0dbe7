#include "viewer/dialogs/dialog.h"
#include "viewer/widgets/control_map.h"

namespace gb {
namespace {

class QuestionDialog final : public Dialog {
 public:
  QuestionDialog(std::string title, std::string text, std::vector<Answer> answers)
      : title_(std::move(title)), text_(std::move(text)), answers_(std::move(answers)) {}

  [[nodiscard]] std::string title() const override { return title_; }
  [[nodiscard]] ImVec2 size() const override { return {28, 0}; }

  bool draw() override {
    ImGui::TextWrapped("%s", text_.c_str());
    ImGui::Spacing();
    const Answer* given = nullptr;
    for (const Answer& answer : answers_) {
      if (&answer != answers_.data()) ImGui::SameLine();
      if (button(answer.label.c_str())) given = &answer;
    }
    if (given != nullptr && given->action) given->action();
    return given == nullptr;
  }

 private:
  std::string title_;
  std::string text_;
  std::vector<Answer> answers_;
};

}  // namespace

std::unique_ptr<Dialog> questionDialog(std::string title, std::string text, std::vector<Answer> answers) {
  return std::make_unique<QuestionDialog>(std::move(title), std::move(text), std::move(answers));
}

}  // namespace gb
