#include <algorithm>

#include "animation/stills.h"
#include "still/scene_source.h"
#include "viewer/dialogs/dialog.h"
#include "viewer/dialogs/thumbnails.h"
#include "viewer/widgets/widgets.h"

namespace gb {
namespace {

constexpr float kPresetWidthEms = 9.4F;
constexpr float kPresetHeightEms = 8;

class GalleryDialog final : public Dialog {
 public:
  GalleryDialog(unsigned threads, std::function<void(const std::string&)> choose)
      : size_{kPresetWidthEms * ImGui::GetFontSize(), kPresetHeightEms * ImGui::GetFontSize()},
        thumbnails_(presetScenes(), 0, {std::lround(size_.x), std::lround(size_.y)}, threads),
        choose_(std::move(choose)) {}

  [[nodiscard]] std::string title() const override { return "Gallery"; }
  [[nodiscard]] ImVec2 size() const override { return {62, 0}; }

  bool draw() override {
    const auto columns = static_cast<std::size_t>(
        std::max(1.0F, ImGui::GetContentRegionAvail().x / (size_.x + ImGui::GetStyle().ItemSpacing.x)));
    std::optional<std::string> chosen;
    for (std::size_t index = 0; index < names_.size(); ++index) {
      if (index % columns != 0) ImGui::SameLine();
      ImGui::BeginGroup();
      if (thumbnails_.button(index, size_)) chosen = names_[index];
      nameControl(names_[index]);
      showHelp(thumbnails_.scenes()[index].title);
      ImGui::TextUnformatted(names_[index].c_str());
      ImGui::EndGroup();
    }
    if (chosen) choose_(*chosen);
    return !chosen;
  }

 private:
  [[nodiscard]] std::vector<Scene> presetScenes() const {
    std::vector<Scene> scenes;
    std::ranges::transform(names_, std::back_inserter(scenes), [](const std::string& name) {
      // An animation's first frame is often that of another preset.
      const Scene preset = presetScene(name);
      return stillAt(preset, preset.animation.duration / 3);
    });
    return scenes;
  }

  std::vector<std::string> names_ = presetNames();
  ImVec2 size_;
  Thumbnails thumbnails_;
  std::function<void(const std::string&)> choose_;
};

}  // namespace

std::unique_ptr<Dialog> galleryDialog(unsigned threads, std::function<void(const std::string&)> choose) {
  return std::make_unique<GalleryDialog>(threads, std::move(choose));
}

}  // namespace gb
