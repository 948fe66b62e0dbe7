#include <random>
#include <utility>

#include "viewer/dialogs/dialog.h"
#include "viewer/dialogs/thumbnails.h"
#include "viewer/widgets/widgets.h"

namespace gb {
namespace {

constexpr std::size_t kGridSide = 3;
constexpr std::size_t kMiddleOfGrid = 4;

class VariationsDialog final : public Dialog {
 public:
  VariationsDialog(Editor& editor, unsigned threads) : editor_(editor), threads_(threads) {}

  [[nodiscard]] std::string title() const override { return "Variations"; }
  [[nodiscard]] ImVec2 size() const override { return {38.4F, 0}; }

  bool draw() override {
    if (editor_.valid().coefficients.empty()) {
      ImGui::TextWrapped(
          "Variations change a formula's coefficients, and this one has none. Try p*z^2 + q*c.");
      return !button("Close");
    }
    const ImVec2 size{12 * ImGui::GetFontSize(), 10 * ImGui::GetFontSize()};
    // Not at the click itself, since that frame still draws the old textures.
    if (std::exchange(isStale_, false))
      thumbnails_ =
          std::make_unique<Thumbnails>(mutations(), editor_.playhead.time(),
                                       ImageSize{std::lround(size.x), std::lround(size.y)}, threads_);
    ImGui::TextDisabled("Click one to move it to the middle, which is your scene.");
    for (std::size_t index = 0; index < kGridSide * kGridSide; ++index) {
      if (index % kGridSide != 0) ImGui::SameLine();
      if (!named("variation " + std::to_string(index), thumbnails_->button(index, size))) continue;
      editor_.draft = thumbnails_->scenes()[index];
      isStale_ = true;
    }
    ImGui::SetNextItemWidth(size.x);
    ImGui::SliderFloat("##distance", &distance_, 0.01F, 1, "distance %.2f",
                       ImGuiSliderFlags_Logarithmic | ImGuiSliderFlags_NoInput);
    isStale_ = ImGui::IsItemDeactivatedAfterEdit() || isStale_;
    ImGui::SameLine();
    isStale_ = ImGui::Checkbox("Imaginary parts too", &breaksSymmetry_) || isStale_;
    ImGui::SameLine();
    isStale_ = button("Others") || isStale_;
    ImGui::SameLine();
    return !button("Done");
  }

 private:
  void mutate(Coefficients& coefficients) {
    for (auto& [name, value] : coefficients) {
      // In proportion, since the high powers of a series have small coefficients that matter a lot.
      std::normal_distribution<double> step(0, double{distance_} * std::clamp(std::abs(value), 0.05, 1.0));
      value += Complex(step(random_), breaksSymmetry_ || value.imag() != 0 ? step(random_) : 0);
    }
  }

  std::vector<Scene> mutations() {
    std::vector<Scene> scenes;
    for (std::size_t index = 0; index < kGridSide * kGridSide; ++index) {
      // So that a coefficient with a track gets a keyframe.
      Editor trial(editor_.valid());
      trial.playhead.jumpTo(editor_.playhead.time());
      trial.editPosed([&] {
        if (index == kMiddleOfGrid) return;
        mutate(trial.draft.coefficients);
        for (Channel& channel : trial.draft.channels) mutate(channel.coefficients);
      });
      scenes.push_back(trial.draft);
    }
    return scenes;
  }

  Editor& editor_;
  unsigned threads_;
  std::mt19937 random_{std::random_device()()};
  float distance_ = 0.3F;
  bool breaksSymmetry_ = false;
  bool isStale_ = true;
  std::unique_ptr<Thumbnails> thumbnails_;
};

}  // namespace

std::unique_ptr<Dialog> variationsDialog(Editor& editor, unsigned threads) {
  return std::make_unique<VariationsDialog>(editor, threads);
}

}  // namespace gb
