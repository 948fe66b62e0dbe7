#include "viewer/save_dialog.h"

#include <fmt/format.h>
#include <imgui.h>

#include <utility>

#include "io/outputs.h"
#include "viewer/widgets.h"

namespace gb {
namespace {

constexpr const char* kSaveTitle = "Save the picture";

bool isTaken(const Path& path) {
  std::error_code ignored;
  return std::filesystem::exists(path, ignored);
}

}  // namespace

void SaveDialog::open() {
  opening_ = true;
  problem_.clear();
  int number = 1;
  while (isTaken(name_ = fmt::format("greenbrot-{:03}.png", number))) ++number;
}

std::optional<Path> SaveDialog::draw(const Scene& scene) {
  if (std::exchange(opening_, false)) ImGui::OpenPopup(kSaveTitle);
  ImGui::SetNextWindowPos(ImGui::GetMainViewport()->GetCenter(), ImGuiCond_Always, {0.5F, 0.5F});
  ImGui::SetNextWindowSize({ImGui::GetFontSize() * 30, 0});
  if (!ImGui::BeginPopupModal(kSaveTitle, nullptr, ImGuiWindowFlags_NoResize)) return std::nullopt;

  ImGui::TextWrapped("A PNG also holds the scene: it opens here again, and 'greenbrot render' draws it at any size.");
  if (ImGui::IsWindowAppearing()) ImGui::SetKeyboardFocusHere();
  ImGui::SetNextItemWidth(-1);
  const bool entered = editText(name_, ImGuiInputTextFlags_EnterReturnsTrue | ImGuiInputTextFlags_AutoSelectAll);
  const Path path = Path(name_).has_extension() ? name_ : name_ + ".png";
  const bool replaces = isTaken(path);
  if (replaces) showError("There is a file of that name already.");
  if (!problem_.empty()) showError(problem_);

  std::optional<Path> chosen;
  // Enter alone never replaces a file.
  if (ImGui::Button(replaces ? "Replace it" : "Save") || (entered && !replaces)) {
    try {
      checkOutput(path, scene);
      chosen = path;
    } catch (const InputError& error) {
      problem_ = error.what();
    }
  }
  ImGui::SameLine();
  if (ImGui::Button("Cancel") || chosen) ImGui::CloseCurrentPopup();
  ImGui::EndPopup();
  return chosen;
}

}  // namespace gb
