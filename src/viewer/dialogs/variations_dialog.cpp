#include <random>
#include <utility>

#include "viewer/dialogs/dialog.h"
#include "viewer/dialogs/thumbnails.h"
#include "viewer/widgets/widgets.h"

namespace gb {
namespace {

constexpr std::size_t kGridSide = 3;
constexpr std::size_t kMiddleOfGrid = 4;

Color withHueTurned(Color color, float turns) {
  Rgb rgb = toRgb(color);
  float hue = 0;
  float saturation = 0;
  float value = 0;
  ImGui::ColorConvertRGBtoHSV(rgb.red, rgb.green, rgb.blue, hue, saturation, value);
  ImGui::ColorConvertHSVtoRGB(hue + turns - std::floor(hue + turns), saturation, value, rgb.red, rgb.green,
                              rgb.blue);
  return colorOfShares({rgb.red, rgb.green, rgb.blue});
}

class VariationsDialog final : public Dialog {
 public:
  VariationsDialog(Editor& editor, unsigned threads)
      : editor_(editor),
        threads_(threads),
        variesShape_(!editor.valid().coefficients.empty()),
        variesColors_(!variesShape_) {}

  [[nodiscard]] std::string title() const override { return "Variations"; }
  [[nodiscard]] ImVec2 size() const override { return {38.4F, 0}; }

  bool draw() override {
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
    ImGui::SetNextItemWidth(0.7F * size.x);
    ImGui::SliderFloat("##distance", &distance_, 0.01F, 1, "distance %.2f",
                       ImGuiSliderFlags_Logarithmic | ImGuiSliderFlags_NoInput);
    isStale_ = ImGui::IsItemDeactivatedAfterEdit() || isStale_;
    ImGui::SameLine();
    ImGui::BeginDisabled(editor_.valid().coefficients.empty());
    isStale_ = named("Shape", ImGui::Checkbox("Shape", &variesShape_)) || isStale_;
    showHelp("Changes the formula's coefficients, if it has any. Try p*z^2 + q*c.");
    ImGui::SameLine();
    isStale_ = ImGui::Checkbox("Imaginary parts", &breaksSymmetry_) || isStale_;
    ImGui::EndDisabled();
    ImGui::SameLine();
    isStale_ = named("Colours", ImGui::Checkbox("Colours", &variesColors_)) || isStale_;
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

  // All hues turn together, and drift a little apart from the first colour to the last.
  void mutateColors(Scene& scene) {
    std::normal_distribution<float> turns(0, 0.6F * distance_);
    const float first = turns(random_);
    const float drift = turns(random_) / 2;
    const auto turned = [&](Color color, std::size_t index, std::size_t count) {
      return withHueTurned(color, first + drift * static_cast<float>(index) / static_cast<float>(count));
    };
    const bool isEscapeTime = scene.mode == Mode::kEscapeTime;
    Palette& palette = hasSpectrum(scene) ? scene.spectrum.palette : scene.tone.palette;
    if (palette.colors.empty() && (isEscapeTime || scene.channels.size() == 1))
      palette = *findPalette(isEscapeTime ? "hot" : "ember");
    palette.name.clear();
    for (std::size_t index = 0; index < palette.colors.size(); ++index)
      palette.colors[index] = turned(palette.colors[index], index, palette.colors.size());
    for (std::size_t index = 0; index < scene.channels.size() && palette.colors.empty(); ++index)
      scene.channels[index].color = turned(channelColor(scene, index), index, scene.channels.size());
    std::vector<Stop>& stops = scene.escapeTime.stops;
    for (std::size_t index = 0; index < stops.size() && isEscapeTime; ++index)
      stops[index].color = turned(stops[index].color, index, stops.size());
  }

  std::vector<Scene> mutations() {
    std::vector<Scene> scenes;
    for (std::size_t index = 0; index < kGridSide * kGridSide; ++index) {
      // So that a coefficient with a track gets a keyframe.
      Editor trial(editor_.valid());
      trial.playhead.jumpTo(editor_.playhead.time());
      trial.editPosed([&] {
        if (index == kMiddleOfGrid) return;
        if (variesColors_) mutateColors(trial.draft);
        if (!variesShape_) return;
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
  bool variesShape_;
  bool variesColors_;
  bool breaksSymmetry_ = false;
  bool isStale_ = true;
  std::unique_ptr<Thumbnails> thumbnails_;
};

}  // namespace

std::unique_ptr<Dialog> variationsDialog(Editor& editor, unsigned threads) {
  return std::make_unique<VariationsDialog>(editor, threads);
}

}  // namespace gb
