#include <random>
#include <utility>

#include "viewer/dialogs/dialog.h"
#include "viewer/dialogs/thumbnails.h"
#include "viewer/widgets/slider.h"
#include "viewer/widgets/widgets.h"
#include "viewer/window.h"

namespace gb {
namespace {

constexpr std::size_t kVariationCount = 6;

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
  [[nodiscard]] ImVec2 size() const override { return {33, 0}; }
  [[nodiscard]] bool isBeside() const override { return true; }

  bool draw() override {
    ImGui::BeginDisabled(earlier_.empty());
    const bool goesBack = toggleButton(icon::with(icon::kLeft, "Back"), false, "Take the last choice back.");
    ImGui::EndDisabled();
    isStale_ = flowingButton(icon::with(icon::kVariations, "Others"), "Six others.") || isStale_;
    const bool isDone = flowingButton("Done", "Keep the scene as it is now.", true);
    drawSettings();
    if (goesBack) {
      editor_.draft = earlier_.back().scene;
      thumbnails_ = std::move(earlier_.back().thumbnails);
      earlier_.pop_back();
    }
    drawTiles();
    return !isDone;
  }

 private:
  struct Step {
    Scene scene;
    std::unique_ptr<Thumbnails> thumbnails;
  };

  void drawSettings() {
    const auto offer = [&](const char* label, bool& isOn, std::string_view help) {
      flowOn(widthOfButton(label) + ImGui::GetFrameHeight());
      isStale_ = named(label, ImGui::Checkbox(label, &isOn)) || isStale_;
      showHelp(help);
    };
    flowOn(9 * ImGui::GetFontSize());
    ImGui::SetNextItemWidth(-1);
    named("Difference", slide("##distance", distance_, {0.01, 1, 0.01, 1, true}, {"% different", 100}));
    isStale_ = ImGui::IsItemDeactivated() || isStale_;
    ImGui::AlignTextToFramePadding();
    ImGui::TextDisabled("Vary");
    ImGui::BeginDisabled(editor_.valid().coefficients.empty());
    offer("Shape", variesShape_, "Changes the formula's coefficients, if it has any. Try p*z^2 + q*c.");
    offer("Symmetry", breaksSymmetry_, "Changes their imaginary parts too, which makes the figure lopsided.");
    ImGui::EndDisabled();
    offer("Colours", variesColors_, "Turns the hues.");
  }

  void drawTiles() {
    const ImVec2 room = ImGui::GetContentRegionAvail();
    const ImVec2 gap = ImGui::GetStyle().ItemSpacing;
    const std::size_t columns = room.x > room.y ? 3 : 2;
    const std::size_t rows = kVariationCount / columns;
    const auto share = [](float length, float between, std::size_t count) {
      return std::max(16.0F, std::floor((length + between) / static_cast<float>(count) - between));
    };
    const ImVec2 size{share(room.x, gap.x, columns), share(room.y, gap.y, rows)};
    const ImVec2 density = ImGui::GetIO().DisplayFramebufferScale;
    // Not at the click itself, since the editor has not taken the choice over by then.
    if (std::exchange(isStale_, false))
      thumbnails_ = std::make_unique<Thumbnails>(
          mutations(), editor_.playhead.time(),
          ImageSize{std::lround(size.x * density.x), std::lround(size.y * density.y)}, threads_);
    std::optional<std::size_t> chosen;
    for (std::size_t index = 0; index < kVariationCount; ++index) {
      if (index % columns != 0) ImGui::SameLine();
      if (named("variation " + std::to_string(index), thumbnails_->button(index, size))) chosen = index;
    }
    if (!chosen) return;
    const Scene before = std::exchange(editor_.draft, thumbnails_->scenes()[*chosen]);
    earlier_.push_back({before, std::move(thumbnails_)});
    isStale_ = true;
    Window::wake();
  }

  void mutate(Coefficients& coefficients) {
    for (auto& [name, value] : coefficients) {
      // In proportion, since the high powers of a series have small coefficients that matter a lot.
      std::normal_distribution<double> step(0, distance_ * std::clamp(std::abs(value), 0.05, 1.0));
      value += Complex(step(random_), breaksSymmetry_ || value.imag() != 0 ? step(random_) : 0);
    }
  }

  // All hues turn together, and drift a little apart from the first colour to the last.
  void mutateColors(Scene& scene) {
    std::normal_distribution<float> turns(0, 0.6F * static_cast<float>(distance_));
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
    for (std::size_t index = 0; index < kVariationCount; ++index) {
      // So that a coefficient with a track gets a keyframe.
      Editor trial(editor_.valid());
      trial.playhead.jumpTo(editor_.playhead.time());
      trial.editPosed([&] {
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
  double distance_ = 0.3;
  bool variesShape_;
  bool variesColors_;
  bool breaksSymmetry_ = false;
  bool isStale_ = true;
  std::unique_ptr<Thumbnails> thumbnails_;
  std::vector<Step> earlier_;
};

}  // namespace

std::unique_ptr<Dialog> variationsDialog(Editor& editor, unsigned threads) {
  return std::make_unique<VariationsDialog>(editor, threads);
}

}  // namespace gb
