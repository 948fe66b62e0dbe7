#include "viewer/lesson/lesson_panel.h"

#include <fmt/format.h>

#include <cmath>

#include "viewer/widgets/slider.h"
#include "viewer/widgets/widgets.h"

namespace gb {
namespace {

// Faster than this, the eye cannot follow the phases, and lighting them would only flicker.
constexpr double kFollowedRate = 4;

void drawExplanation(const Lesson& lesson) {
  const Scene& scene = lesson.scene();
  const bool keepsStayers = scene.mode == Mode::kAntiBuddhabrot;
  const Lesson::Phase phase = lesson.phase();
  const bool isJudged = phase == Lesson::Phase::kVerdict;
  const std::int64_t least = scene.channels[0].minIterations;
  const std::string tooSoon = least > 1 ? fmt::format(", or leaves it before step {}", least) : "";
  const std::array<std::pair<std::string, bool>, 4> steps{{
      {"Pick a point c at random.", phase == Lesson::Phase::kFalling},
      {fmt::format(
           "Start at z = {}, and again and again replace z by {}{}. The points that z visits are the orbit of c.",
           scene.orbit.start.text(), scene.orbit.formula.text(),
           scene.orbit.formula.text().find('w') != std::string::npos ? ", where w is the mirror image of z"
                                                                     : ""),
       phase == Lesson::Phase::kStepping},
      {keepsStayers
           ? "If the orbit escapes from the circle, throw it away."
           : fmt::format("If the orbit stays in the circle for {} steps{}, throw it away.",
                         describeNumber(static_cast<double>(scene.channels[0].maxIterations), {}), tooSoon),
       isJudged && !lesson.trial().isKept},
      {fmt::format("If it {}, add a little light at each of its points.", keepsStayers ? "stays" : "escapes"),
       isJudged && lesson.trial().isKept},
  }};
  const bool isFollowed = !lesson.isAtFullSpeed() && (lesson.isPaused || lesson.rate < kFollowedRate);
  for (std::size_t index = 0; index < steps.size(); ++index) {
    const auto& [text, isNow] = steps.at(index);
    ImGui::PushStyleColor(ImGuiCol_Text, ImGui::GetStyleColorVec4(isFollowed && !isNow ? ImGuiCol_TextDisabled
                                                                                       : ImGuiCol_Text));
    ImGui::TextColored(
        ImGui::GetStyleColorVec4(isFollowed && isNow ? ImGuiCol_CheckMark : ImGuiCol_TextDisabled), "%zu",
        index + 1);
    ImGui::SameLine(1.3F * ImGui::GetFontSize());
    ImGui::TextWrapped("%s", text.c_str());
    ImGui::PopStyleColor();
  }
}

void drawTally(const Lesson& lesson, const Progress& finished) {
  const auto row = [](const char* label, std::uint64_t count) {
    plainLabel(label);
    ImGui::TextUnformatted(describeNumber(static_cast<double>(count), {}).c_str());
  };
  row("Points tried", lesson.isAtFullSpeed() ? finished.samples : lesson.tried());
  if (lesson.isAtFullSpeed())
    return showNote("This is the true picture. The more points are tried, the less grain it has.");
  row("Piled up", lesson.kept());
  row("Thrown away", lesson.tried() - lesson.kept());
}

bool drawLessonButtons(Lesson& lesson) {
  if (toggleButton(
          lesson.isPaused ? icon::with(icon::kPlay, "Go on", "Pause") : icon::with(icon::kPause, "Pause"),
          false, "Space does this too.", {5 * ImGui::GetFontSize(), 0}))
    lesson.isPaused = !lesson.isPaused;
  ImGui::SameLine();
  ImGui::BeginDisabled(lesson.isAtFullSpeed());
  if (toggleButton(icon::with(icon::kForward, "Step"), false,
                   "One step of the orbit. The right arrow key does this too."))
    lesson.step();
  ImGui::EndDisabled();
  ImGui::SameLine();
  if (toggleButton(icon::with(icon::kStart, "Restart"), false, "Clear the picture, and start slowly again."))
    lesson.restart();
  flowOn(widthOfButton("Done"));
  return !mainButton("Done", "Back to your scene, which the lesson has not changed.");
}

}  // namespace

bool drawLessonPanel(Lesson& lesson, const Progress& finished) {
  const ControlGroup group("lesson");
  noteFact("lesson's points", std::to_string(lesson.tried()));
  noteFact("lesson's step", std::to_string(lesson.stepsShown()));
  const bool staysOpen = drawLessonButtons(lesson);
  plainLabel("Speed");
  const Range rates{1, Lesson::kFullSpeed, 1, Lesson::kFullSpeed, true};
  const std::string text =
      lesson.isAtFullSpeed() ? "Full speed" : describeNumber(std::round(lesson.rate), {" a second"});
  if (named("speed", slide("##speed", lesson.rate, rates, {}, text)))
    lesson.speedsUp = lesson.isPaused = false;
  plainLabel("Speed up by itself");
  named("speeds up", ImGui::Checkbox("##speeds up", &lesson.speedsUp));
  plainLabel("Axes and circle");
  named("axes", ImGui::Checkbox("##axes", &lesson.showsAxes));
  drawHeading("How the picture is made");
  drawExplanation(lesson);
  drawHeading("So far");
  drawTally(lesson, finished);
  return staysOpen;
}

}  // namespace gb
