#include "viewer/dialogs/dialog.h"
#include "viewer/imgui_versions.h"
#include "viewer/widgets/paper_size.h"
#include "viewer/widgets/widgets.h"

namespace gb {
namespace {

class ExportDialog final : public Dialog {
 public:
  ExportDialog(Editor& editor, ImageSize window, bool isAnimation, std::function<void(int)> choose)
      : editor_(editor), window_(window), isAnimation_(isAnimation), choose_(std::move(choose)) {}

  [[nodiscard]] std::string title() const override { return isAnimation_ ? "Record" : "Export"; }
  [[nodiscard]] ImVec2 size() const override { return {28, 0}; }

  bool draw() override {
    ImageSize& image = editor_.draft.image;
    const std::array<std::pair<const char*, ImageSize>, 5> usual{
        {{"Window", window_},
         {"HD", {1920, 1080}},
         {"4K", {3840, 2160}},
         {"Square", isAnimation_ ? ImageSize{1080, 1080} : ImageSize{3000, 3000}},
         {"Upright", {1080, 1920}}}};
    for (const auto& [name, size] : usual) {
      if (toggleButton(name, image == size, "Sets the width and the height, for a screen.")) {
        image = size;
        editor_.draft.print.dpi = 0;
      }
      ImGui::SameLine();
    }
    ImGui::NewLine();
    if (!isAnimation_) editPaperSize(editor_.draft, inInches_);
    editParameter(editor_, "image.width");
    editParameter(editor_, "image.height");
    editor_.editPosed([&] {
      editParameter(editor_,
                    editor_.draft.mode == Mode::kEscapeTime ? "escape_time.supersample" : "sampling.samples");
    });
    if (editor_.draft.mode != Mode::kEscapeTime) editParameter(editor_, "image.supersample");
    editParameter(editor_, "image.transparent");
    if (isAnimation_) {
      for (const char* path : {"animation.duration", "animation.fps", "animation.shutter"})
        editParameter(editor_, path);
      ImGui::TextDisabled("For numbered frames, give a name like frames/%%04d.png.");
    }
    ImGui::Checkbox("16 bits for each colour of a PNG", &deep_);
    const bool entered = isKeyPressed(ImGuiKey_Enter, false) && !ImGui::GetIO().WantTextInput;
    const bool chosen = button("Choose a file...") || entered;
    if (chosen) choose_(deep_ ? 16 : 8);
    ImGui::SameLine();
    return !button("Cancel") && !chosen;
  }

 private:
  Editor& editor_;
  ImageSize window_;
  bool isAnimation_;
  std::function<void(int)> choose_;
  bool deep_ = false;
  bool inInches_ = false;
};

}  // namespace

std::unique_ptr<Dialog> exportDialog(Editor& editor, ImageSize window, bool isAnimation,
                                     std::function<void(int)> choose) {
  return std::make_unique<ExportDialog>(editor, window, isAnimation, std::move(choose));
}

}  // namespace gb
