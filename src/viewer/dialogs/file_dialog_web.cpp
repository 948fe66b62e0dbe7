// A page opens what the browser's picker gives it, as if it had been dropped, and saves by downloading.
#include <algorithm>

#include "base/platform.h"
#include "viewer/dialogs/dialog.h"
#include "viewer/widgets/widgets.h"

namespace gb {
namespace {

class PickingDialog final : public Dialog {
 public:
  [[nodiscard]] std::string title() const override { return "Open"; }
  [[nodiscard]] ImVec2 size() const override { return {10, 0}; }
  bool draw() override {
    askPage("pickFile");
    return false;
  }
};

class DownloadDialog final : public Dialog {
 public:
  explicit DownloadDialog(FileQuestion question)
      : question_(std::move(question)), stem_(question_.suggestedStem) {
    for (const char* forDesktop : {".mp4", ".webm", ".exr", ".gbh"})
      std::erase(question_.extensions, forDesktop);
    extension_ = question_.extensions.front();
  }

  [[nodiscard]] std::string title() const override { return question_.title; }
  [[nodiscard]] ImVec2 size() const override { return {24, 0}; }

  bool draw() override {
    ImGui::SetNextItemWidth(-1);
    const bool isEntered = named("file name", editText(stem_, ImGuiInputTextFlags_EnterReturnsTrue |
                                                                  ImGuiInputTextFlags_AutoSelectAll));
    for (const std::string& extension : question_.extensions) {
      if (&extension != question_.extensions.data()) ImGui::SameLine();
      if (named(extension, ImGui::RadioButton(extension.c_str(), extension == extension_)))
        extension_ = extension;
    }
    const bool isChosen = mainButton("Download") || isEntered;
    if (isChosen) question_.choose(fileName());
    ImGui::SameLine();
    return !button("Cancel") && !isChosen;
  }

 private:
  // It has no folders, and stands for one file.
  [[nodiscard]] std::string fileName() const {
    std::string name = stem_.empty() ? question_.suggestedStem : stem_;
    std::ranges::replace_if(name, [](char letter) { return letter == '/' || letter == '%'; }, '-');
    return extensionOf(name) == extension_ ? name : name + extension_;
  }

  FileQuestion question_;
  std::string stem_;
  std::string extension_;
};

}  // namespace

std::unique_ptr<Dialog> fileDialog(FileQuestion question) {
  if (question.suggestedStem.empty()) return std::make_unique<PickingDialog>();
  return std::make_unique<DownloadDialog>(std::move(question));
}

}  // namespace gb
