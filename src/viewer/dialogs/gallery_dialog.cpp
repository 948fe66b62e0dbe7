#include <fmt/format.h>
#include <stb_image.h>

#include <algorithm>
#include <map>

#include "base/embedded.h"
#include "scene_io/scene_file.h"
#include "viewer/dialogs/dialog.h"
#include "viewer/dialogs/thumbnails.h"
#include "viewer/model/gallery.h"
#include "viewer/widgets/widgets.h"

namespace gb {
namespace {

// With no name, if the preset has no picture.
GlTexture thumbnailOf(std::string_view preset) {
  const auto file = std::ranges::find(embeddedThumbnails(), fmt::format("scenes/thumbnails/{}.jpg", preset),
                                      &EmbeddedFile::path);
  if (file == embeddedThumbnails().end()) return {};
  int width = 0;
  int height = 0;
  const std::unique_ptr<stbi_uc, decltype(&stbi_image_free)> levels(
      stbi_load_from_memory(reinterpret_cast<const stbi_uc*>(file->bytes.data()),
                            static_cast<int>(file->bytes.size()), &width, &height, nullptr, 4),
      stbi_image_free);
  GlTexture texture = makePictureTexture();
  fillTexture(texture, {width, height}, levels.get());
  return texture;
}

class GalleryDialog final : public Dialog {
 public:
  explicit GalleryDialog(std::function<void(const std::string&)> choose) : choose_(std::move(choose)) {}

  [[nodiscard]] std::string title() const override { return "Gallery"; }
  [[nodiscard]] ImVec2 size() const override { return {66, 100}; }

  bool draw() override {
    constexpr float kLeastWidthEms = 9.4F;
    const float gap = ImGui::GetStyle().ItemSpacing.x;
    const float room = ImGui::GetContentRegionAvail().x + gap;
    const float columns = std::max(1.0F, std::floor(room / (kLeastWidthEms * ImGui::GetFontSize() + gap)));
    const float width = std::floor(room / columns - gap);
    std::string chosen;
    for (const GalleryGroup& group : galleryGroups()) {
      drawHeading(group.title);
      for (const GalleryEntry& entry : group.entries) {
        if (&entry != group.entries.data()) flowOn(width);
        if (drawTile(entry, {width, std::round(0.8F * width)})) chosen = entry.preset;
      }
    }
    if (!chosen.empty()) choose_(chosen);
    return chosen.empty();
  }

 private:
  struct Tile {
    Scene scene;
    GlTexture texture;
  };

  bool drawTile(const GalleryEntry& entry, ImVec2 size) {
    const std::string preset(entry.preset);
    if (!tiles_.contains(preset)) tiles_.emplace(preset, Tile{presetScene(preset), thumbnailOf(preset)});
    const Tile& tile = tiles_.at(preset);
    ImGui::BeginGroup();
    const bool isClicked = named(preset, pictureButton(preset, tile.texture, size));
    showHelp(fmt::format("{}\n\n{}", tile.scene.title, preset));
    if (tile.scene.animation.moves()) {
      ImGui::TextColored(ImGui::GetStyleColorVec4(ImGuiCol_CheckMark), "%s",
                         std::string(icon::kAnimate).c_str());
      ImGui::SameLine();
    }
    ImGui::TextUnformatted(entry.title);
    ImGui::EndGroup();
    return isClicked;
  }

  std::map<std::string, Tile> tiles_;
  std::function<void(const std::string&)> choose_;
};

}  // namespace

std::unique_ptr<Dialog> galleryDialog(std::function<void(const std::string&)> choose) {
  return std::make_unique<GalleryDialog>(std::move(choose));
}

}  // namespace gb
