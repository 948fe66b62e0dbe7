#include "viewer/dialogs/export_dialog.h"

#include <fmt/format.h>

#include "base/platform.h"
#include "scene/numbers.h"
#include "viewer/imgui_versions.h"
#include "viewer/live/pace_watch.h"
#include "viewer/widgets/paper_size.h"
#include "viewer/widgets/parameter_row.h"
#include "viewer/widgets/wording.h"
#include "viewer/window.h"

namespace gb {
namespace {

struct Grade {
  const char* name;
  std::optional<Quality> quality;
};
constexpr std::array<Grade, 4> kGrades{{{"Draft", Quality::kDraft},
                                        {"Good", Quality::kGood},
                                        {"Final", Quality::kFinal},
                                        {"As the scene", std::nullopt}}};

std::string describeEffort(const Scene& scene) {
  if (scene.mode == Mode::kEscapeTime)
    return fmt::format("{0} × {0} points a pixel", scene.escapeTime.supersample);
  return fmt::format("{} samples{}", describeNumber(static_cast<double>(scene.sampling.samples), {}),
                     scene.tone.denoise > 0 ? ", denoised" : "");
}

class ExportDialog final : public Dialog {
 public:
  explicit ExportDialog(ExportQuestion question)
      : question_(std::move(question)),
        choice_(question_.usual),
        trial_(choice_.scene),
        watch_(question_.medium, question_.backend, Window::wake) {}

  [[nodiscard]] std::string title() const override { return isVideo() ? "Record" : "Export"; }
  [[nodiscard]] ImVec2 size() const override { return {27, 0}; }
  [[nodiscard]] bool isBeside() const override { return true; }
  [[nodiscard]] std::optional<ImageSize> frame() const override { return choice_.scene.image; }
  [[nodiscard]] bool pausesPicture() const override { return watch_.isMeasuring(); }

  bool draw() override {
    trial_.commit();
    choice_.scene = trial_.valid();
    watch_.follow(choice_.scene);
    ImGui::BeginChild("settings", {0, -ImGui::GetFrameHeightWithSpacing()});
    drawHeading("Size");
    ImGui::BeginDisabled(question_.isSizeFixed);
    drawSize();
    ImGui::EndDisabled();
    drawHeading(isVideo() ? "Quality of each frame, and time for all" : "Quality and time");
    for (const Grade& grade : kGrades) drawGrade(grade);
    drawHeading("File");
    drawFormat();
    ImGui::EndChild();
    const bool isEntered = isKeyPressed(ImGuiKey_Enter, false) && !ImGui::GetIO().WantTextInput;
    const bool isChosen = (mainButton("Choose a file...") || isEntered) && !trial_.error();
    if (isChosen) question_.choose(choice_);
    ImGui::SameLine();
    return !button("Cancel") && !isChosen;
  }

 private:
  [[nodiscard]] bool isVideo() const { return question_.medium == Medium::kVideo; }

  void editPlainly(const char* path) {
    plainLabel(std::string(labelOf(parameterAt(path))).c_str());
    editValue(trial_, path, 0, false);
    showHelp(parameterAt(path).help);
    showErrorOf(trial_, path);
  }

  void drawSize() {
    Scene& scene = trial_.draft;
    const std::array<std::pair<const char*, ImageSize>, 6> usual{
        {{"Window", question_.window},
         {"720p", {1280, 720}},
         {"HD", {1920, 1080}},
         {"4K", {3840, 2160}},
         {"Square", isVideo() ? ImageSize{1080, 1080} : ImageSize{3000, 3000}},
         {"Upright", {1080, 1920}}}};
    for (const auto& [name, size] : usual) {
      if (name != usual.front().first) flowOn(widthOfButton(name));
      if (!toggleButton(name, scene.image == size, fmt::format("{} × {} px", size.width, size.height)))
        continue;
      scene.image = size;
      scene.print.dpi = 0;
    }
    if (!isVideo()) editPaperSize(scene, inInches_);
    editPlainly("image.width");
    editPlainly("image.height");
    if (scene.mode != Mode::kEscapeTime) editPlainly("image.supersample");
  }

  void drawGrade(const Grade& grade) {
    const float em = ImGui::GetFontSize();
    const Scene graded = ExportChoice{choice_.scene, grade.quality}.graded(question_.medium);
    if (named(grade.name, ImGui::RadioButton(grade.name, choice_.quality == grade.quality)))
      choice_.quality = grade.quality;
    if (ImGui::GetWindowWidth() > 24 * em) {
      ImGui::SameLine(7.6F * em);
      ImGui::TextDisabled("%s", describeEffort(graded).c_str());
    }
    const std::optional<ExportPace>& pace = watch_.pace();
    const double seconds = pace ? pace->secondsFor(graded, question_.medium) : 0;
    const std::string time = pace ? "about " + describeRoughly(seconds) : "measuring...";
    ImGui::SameLine();
    ImGui::SetCursorPosX(ImGui::GetCursorPosX() + std::max(0.0F, ImGui::GetContentRegionAvail().x -
                                                                     ImGui::CalcTextSize(time.c_str()).x));
    ImGui::TextColored(ImGui::GetStyleColorVec4(watch_.isMeasuring() ? ImGuiCol_TextDisabled : ImGuiCol_Text),
                       "%s", time.c_str());
    if (pace && !watch_.isMeasuring())
      noteFact(fmt::format("seconds for {}", grade.name), fmt::format("{:.1f}", seconds));
  }

  void drawFormat() {
    editPlainly("image.transparent");
    plainLabel("16-bit PNG");
    bool isDeep = choice_.depth == 16;
    named("16-bit PNG", ImGui::Checkbox("##deep", &isDeep));
    choice_.depth = isDeep ? 16 : 8;
    if (!isVideo() || isInBrowser()) return;
    const Animation& animation = choice_.scene.animation;
    showNote(fmt::format("{} frames: {} at {}{}. For numbered frames, give a name like frames/%04d.png.",
                         animation.frameCount(), describeNumber(animation.duration, {" s"}),
                         describeNumber(animation.fps, {" fps"}),
                         animation.sound.empty() ? "" : ", with sound in an MP4 or a WebM"));
  }

  ExportQuestion question_;
  ExportChoice choice_;
  Editor trial_;
  PaceWatch watch_;
  bool inInches_ = false;
};

}  // namespace

std::unique_ptr<Dialog> exportDialog(ExportQuestion question) {
  return std::make_unique<ExportDialog>(std::move(question));
}

}  // namespace gb
