#include "viewer/viewer.h"

#include <imgui.h>

#include <cmath>

#include "io/scene_source.h"
#include "viewer/canvas.h"
#include "viewer/live_render.h"
#include "viewer/panels.h"
#include "viewer/save_dialog.h"
#include "viewer/theme.h"
#include "viewer/window.h"

namespace gb {
namespace {

constexpr float kPanelEms = 23;

void beginRegion(const char* name, ImVec2 place, ImVec2 size, ImGuiWindowFlags flags) {
  ImGui::SetNextWindowPos(place);
  ImGui::SetNextWindowSize(size);
  ImGui::Begin(name, nullptr, flags | ImGuiWindowFlags_NoTitleBar | ImGuiWindowFlags_NoResize | ImGuiWindowFlags_NoMove |
                                  ImGuiWindowFlags_NoBringToFrontOnFocus);
}

class Viewer {
 public:
  Viewer(const Scene& scene, const Limits& limits, const BackendRequest& backend, const Notify& log)
      : display_(log), editor_(scene), givenLimits_(limits), givenSamples_(scene.sampling.samples), live_(backend, log, Window::wake) {}

  void run() {
    while (window_.beginFrame()) {
      for (const Shortcut shortcut : window_.takeShortcuts()) {
        if (shortcut == Shortcut::kSave) saveDialog_.open();
        if (shortcut == Shortcut::kTogglePanels) showsPanels_ = !showsPanels_;
        if (shortcut == Shortcut::kQuit) window_.close();
      }
      drawWindow();
      window_.endFrame();
    }
  }

 private:
  void drawWindow() {
    const LiveStatus status = live_.status();
    const ImVec2 whole = ImGui::GetIO().DisplaySize;
    const float panel = showsPanels_ ? std::round(ImGui::GetFontSize() * kPanelEms) : 0;
    const float bar = showsPanels_ ? std::round(ImGui::GetFontSize() + 2 * ImGui::GetStyle().WindowPadding.y) : 0;
    if (showsPanels_) {
      beginRegion("panels", {0, 0}, {panel, whole.y - bar}, 0);
      drawPanels();
      ImGui::End();
      beginRegion("status", {0, whole.y - bar}, {whole.x, bar}, ImGuiWindowFlags_NoScrollbar);
      drawStatus(status);
      ImGui::End();
    }
    display_.update(status.frame, editor_.valid());
    beginRegion("canvas", {panel, 0}, {whole.x - panel, whole.y - bar},
                ImGuiWindowFlags_NoBackground | ImGuiWindowFlags_NoScrollbar | ImGuiWindowFlags_NoScrollWithMouse);
    drawCanvas(editor_.draft, display_);
    ImGui::End();

    editor_.commit();
    live_.show(editor_.valid(), limits());
    if (const std::optional<Path> path = saveDialog_.draw(editor_.valid())) live_.save(*path);
  }

  // The command line's limits hold until the sample count is changed in the window.
  [[nodiscard]] Limits limits() const {
    const std::int64_t samples = editor_.valid().sampling.samples;
    if (givenLimits_ != Limits{} && samples == givenSamples_) return givenLimits_;
    return {.samples = static_cast<std::uint64_t>(samples)};
  }

  void drawPanels() {
    if (ImGui::Button("Save picture")) saveDialog_.open();
    ImGui::SameLine();
    ImGui::SetNextItemWidth(-1);
    if (ImGui::BeginCombo("##presets", "Presets", ImGuiComboFlags_HeightLargest)) {
      for (const std::string& name : presetNames()) {
        if (ImGui::Selectable(name.c_str())) editor_.draft = presetScene(name);
      }
      ImGui::EndCombo();
    }
    drawFormulaPanel(editor_);
    editor_.draft.mode == Mode::kEscapeTime ? drawEscapeTimePanel(editor_) : drawChannelsPanel(editor_);
    drawTonePanel(editor_);
    drawViewPanel(editor_);
    drawSamplingPanel(editor_);
  }

  void drawStatus(const LiveStatus& status) const {
    ImGui::TextDisabled("%s     %s     ", status.backend.c_str(), describeProgress(status.progress).c_str());
    ImGui::SameLine();
    const std::optional<InputError>& error = editor_.error();
    const std::string message = error ? "Showing the last good scene; see " + error->place().key : status.message;
    const ImU32 color = error || status.messageIsError ? kErrorColor : ImGui::GetColorU32(ImGuiCol_Text);
    ImGui::TextColored(ImGui::ColorConvertU32ToFloat4(color), "%s", message.c_str());
  }

  // First, since all the rest need its context or wake it.
  Window window_;
  Display display_;
  Editor editor_;
  SaveDialog saveDialog_;
  Limits givenLimits_;
  std::int64_t givenSamples_;
  bool showsPanels_ = true;
  LiveRender live_;
};

}  // namespace

void runViewer(const Scene& scene, const Limits& limits, const BackendRequest& backend, const Notify& log) {
  Viewer(scene, limits, backend, log).run();
}

}  // namespace gb
