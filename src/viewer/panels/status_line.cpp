#include <fmt/format.h>

#include <algorithm>
#include <cmath>
#include <numbers>

#include "scene/numbers.h"
#include "viewer/panels/layout.h"
#include "viewer/widgets/theme.h"
#include "viewer/widgets/widgets.h"
#include "viewer/widgets/wording.h"

namespace gb {
namespace {

void drawBackendMenu(Workspace& workspace, const std::string& current) {
  ImGui::AlignTextToFramePadding();
  if (isInBrowser()) return ImGui::TextDisabled("%u threads", workspace.threads);
  if (toggleButton(current + "###backend", false, "Click to trace somewhere else."))
    ImGui::OpenPopup("backends");
  if (!ImGui::BeginPopup("backends")) return;
  for (std::size_t index = 0; index < backendNames().size(); ++index) {
    const std::string& name = backendNames()[index];
    if (named("backend/" + name, ImGui::MenuItem(name.c_str(), nullptr, current.starts_with(name)))) {
      workspace.live.switchTo({.kind = static_cast<BackendKind>(index), .threads = workspace.threads});
    }
  }
  ImGui::EndPopup();
}

// With enough digits to tell pixels apart.
std::string describeCursor(const DecimalComplex& point, const Decimal& span) {
  const int decimals = std::max(3, 3 - static_cast<int>(std::floor(span.log() / std::numbers::ln10)));
  const std::string text =
      describeDigits(point.re, decimals) + " " + describeDigits(point.im, decimals) + "i";
  return text.substr(text.starts_with('+') ? 1 : 0);
}

// At the right end, so that the button does not move with the figures before it.
void drawExport(ExportJob& job) {
  constexpr float kWidthEms = 17;
  const float em = ImGui::GetFontSize();
  const double share = job.share();
  const std::string left =
      share > 0 ? describeRoughly(job.seconds() * (1 - share) / share) + " left" : "starting";
  ImGui::SameLine(ImGui::GetWindowWidth() - ImGui::GetStyle().WindowPadding.x - kWidthEms * em);
  if (toggleButton("Cancel###cancel the export", false, "A video keeps the frames that it has.")) job.stop();
  ImGui::SameLine();
  ImGui::ProgressBar(static_cast<float>(share), {ImGui::GetContentRegionAvail().x, 0},
                     fmt::format("{:.0f}%, {}", 100 * share, left).c_str());
}

void nextPart() { ImGui::SameLine(0, ImGui::GetFontSize()); }

void drawFigures(const Workspace& workspace, const LiveStatus& status) {
  const Progress progress = status.unshown.value_or(status.frame ? status.frame->progress : Progress{});
  nextPart();
  ImGui::TextDisabled("%s, %s%s", describeProgress(progress).c_str(),
                      describeSeconds(progress.seconds).c_str(),
                      workspace.isOn(Command::kPause) ? ", paused" : "");
  if (const std::optional<DecimalComplex>& cursor = workspace.canvas.cursor()) {
    nextPart();
    ImGui::TextDisabled("%s", describeCursor(*cursor, workspace.editor.still().view.span).c_str());
  }
}

}  // namespace

void drawStatusLine(Workspace& workspace, const LiveStatus& status) {
  const std::optional<InputError>& error = workspace.editor.error();
  const std::optional<Message>& message = workspace.message;
  const bool showsMessage = message && !message->isError && !message->isWarning;
  ExportJob* job = workspace.exports.job();
  drawBackendMenu(workspace, status.backend);
  // On a narrow screen, news takes the figures' place.
  const bool hasRoom =
      ImGui::GetWindowWidth() > 55 * ImGui::GetFontSize() || (job == nullptr && !error && !showsMessage);
  if (hasRoom && (!workspace.lesson || workspace.lesson->isAtFullSpeed())) drawFigures(workspace, status);
  nextPart();
  if (job != nullptr) {
    drawExport(*job);
  } else if (error) {
    ImGui::TextColored(ImGui::ColorConvertU32ToFloat4(kErrorColor), "Showing the last good scene; see %s",
                       labelOfTarget(error->place().key).c_str());
  } else if (showsMessage) {
    ImGui::TextUnformatted(message->text.c_str());
  }
}

}  // namespace gb
