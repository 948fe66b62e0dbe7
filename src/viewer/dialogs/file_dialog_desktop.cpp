#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <utility>

#include "base/text.h"
#include "viewer/dialogs/dialog.h"
#include "viewer/live/background_job.h"
#include "viewer/widgets/widgets.h"
#include "viewer/window.h"

namespace gb {
namespace {

class FileDialog final : public Dialog {
 public:
  explicit FileDialog(FileQuestion question) : question_(std::move(question)) {
    enter(question_.folder);
    if (saves()) suggestName();
    asking_.start(Window::wake,
                  [asked = question_, name = name_, parent = Window::nativeHandle()](
                      const std::stop_token& stop) { return askDesktop(asked, name, parent, stop); });
  }

  [[nodiscard]] std::string title() const override { return question_.title; }
  [[nodiscard]] ImVec2 size() const override { return {36, 0}; }

  bool draw() override {
    if (!asking_.isPending()) return drawOwn();
    if (asking_.isReady()) return take(asking_.take());
    ImGui::TextUnformatted("Choose the file in the desktop's dialog.");
    if (button("Choose it here")) {
      asking_.stop();
      asking_.dropResult();
    }
    ImGui::SameLine();
    return !button("Cancel");
  }

 private:
  // Whatever goes wrong with the answer is fixed in our own dialog.
  bool take(const DesktopAnswer& answer) {
    Window::wake();
    if (!answer.hasDialog) return true;
    if (answer.path.empty()) return false;
    enter(answer.path.parent_path());
    name_ = answer.path.filename().string();
    // The desktop has asked about replacing only the name that it saw.
    if (namedPath().filename() != name_ && isTaken(namedPath())) return true;
    question_.choose(namedPath());
    return false;
  }

  [[nodiscard]] Path namedPath() const {
    Path path = question_.folder / name_;
    if (saves() && !path.has_extension() && !isFolder(path)) path += question_.extensions.front();
    return path;
  }

  void suggestName() {
    name_ = question_.suggestedStem + question_.extensions.front();
    for (int number = 2; isTaken(question_.folder / name_); ++number)
      name_ = fmt::format("{}-{}{}", question_.suggestedStem, number, question_.extensions.front());
  }

  bool drawOwn() {
    ImGui::TextWrapped("%s", question_.folder.string().c_str());
    bool confirmed = drawListing();
    if (std::exchange(takesFocus_, false)) ImGui::SetKeyboardFocusHere();
    ImGui::SetNextItemWidth(-1);
    confirmed = editText(name_, ImGuiInputTextFlags_EnterReturnsTrue | ImGuiInputTextFlags_AutoSelectAll) ||
                confirmed;

    nameControl("file name");
    const Path path = namedPath();
    // Only the button replaces a file: Enter or a double click never does.
    const bool replaces = saves() && isTaken(path) && !isFolder(path);
    const char* verb = saves() ? "Save" : "Open";
    confirmed = button(replaces ? "Replace it" : verb) || (confirmed && !replaces);
    ImGui::SameLine();
    const bool cancelled = button("Cancel");
    ImGui::SameLine();
    replaces ? showError("There is a file of that name already.")
             : ImGui::TextDisabled("%s", fmt::format("{}", fmt::join(question_.extensions, "  ")).c_str());

    if (!confirmed) return !cancelled;
    takesFocus_ = true;
    if (isFolder(path)) {
      enter(path);
      name_.clear();
      return true;
    }
    question_.choose(path);
    return false;
  }

  struct Entry {
    bool isFile;
    std::string name;
  };

  [[nodiscard]] bool saves() const { return !question_.suggestedStem.empty(); }

  void enter(const Path& folder) {
    std::error_code error;
    question_.folder = std::filesystem::weakly_canonical(folder, error);
    entries_ = {{false, ".."}};
    for (std::filesystem::directory_iterator next(question_.folder, error); !error && next != end(next);
         next.increment(error)) {
      const Entry entry{!isFolder(next->path()), next->path().filename().string()};
      const bool isWanted =
          !entry.isFile || std::ranges::count(question_.extensions, extensionOf(entry.name)) > 0;
      if (isWanted && !entry.name.starts_with('.')) entries_.push_back(entry);
    }
    std::ranges::sort(entries_.begin() + 1, entries_.end(), {},
                      [](const Entry& entry) { return std::pair(entry.isFile, lowerCase(entry.name)); });
  }

  // Returns true on a double click on a file.
  bool drawListing() {
    bool confirmed = false;
    std::optional<Path> folder;
    ImGui::BeginChild("listing", {0, 16 * ImGui::GetFontSize()}, true);
    for (const Entry& entry : entries_) {
      const bool clicked = textChoice(entry.isFile ? entry.name : entry.name + "/", entry.name == name_,
                                      ImGuiSelectableFlags_AllowDoubleClick);
      if (clicked && entry.isFile) name_ = entry.name;
      if (clicked && !entry.isFile) folder = question_.folder / entry.name;
      confirmed =
          confirmed || (clicked && entry.isFile && ImGui::IsMouseDoubleClicked(ImGuiMouseButton_Left));
    }
    ImGui::EndChild();
    if (folder) enter(*folder);
    return confirmed;
  }

  FileQuestion question_;
  std::vector<Entry> entries_;
  std::string name_;
  bool takesFocus_ = true;
  BackgroundJob<DesktopAnswer> asking_;
};

}  // namespace

std::unique_ptr<Dialog> fileDialog(FileQuestion question) {
  return std::make_unique<FileDialog>(std::move(question));
}

}  // namespace gb
