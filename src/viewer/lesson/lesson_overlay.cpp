#include <fmt/format.h>

#include <cmath>

#include "viewer/lesson/lesson_panel.h"
#include "viewer/widgets/plane_pen.h"
#include "viewer/widgets/time_axis.h"

namespace gb {
namespace {

constexpr ImU32 kAxisColor = IM_COL32(170, 178, 188, 255);
constexpr ImU32 kKeptColor = IM_COL32(110, 235, 170, 255);
constexpr ImU32 kThrownColor = IM_COL32(255, 120, 110, 255);

void drawAxes(const Scene& scene, const PlanePen& pen) {
  const double span = scene.view.span.rounded();
  const double reach =
      span * static_cast<double>(std::max(scene.image.width, scene.image.height)) / scene.image.shorterSide();
  const double step = roundStep(span / 8);
  const Complex center = scene.view.center.rounded();
  for (const Complex way : {Complex(1, 0), Complex(0, 1)}) {
    const double middle = (center * std::conj(way)).real();
    pen.line(way * (middle - reach), way * (middle + reach), faded(kAxisColor, 0.45), 1);
    for (int index = -static_cast<int>(reach / step); index * step < reach; ++index) {
      const double value = (std::round(middle / step) + index) * step;
      if (value == 0) continue;
      pen.dot(way * value, kAxisColor, 0.1F);
      pen.label(way * value, fmt::format("{:g}{}", value, way == 1.0 ? "" : "i"), kAxisColor);
    }
  }
  pen.circle(0, scene.orbit.escapeRadius, kAxisColor);
  pen.label(wayInPlane(scene.view, std::polar(scene.orbit.escapeRadius, 0.8)), "escape circle", kAxisColor);
}

std::string verdictOf(const Lesson& lesson) {
  const Lesson::Trial& trial = lesson.trial();
  const std::string fate =
      trial.escapeTime > 0 ? fmt::format("Escapes at step {}", trial.escapeTime) : "Stays";
  if (trial.isKept) return fate + ": it piles up";
  const bool isTooSoon = trial.escapeTime > 0 && lesson.scene().mode == Mode::kBuddhabrot;
  return fate + (isTooSoon ? ", too soon: thrown away" : ": thrown away");
}

void drawTrial(const Lesson& lesson, const PlanePen& pen) {
  constexpr double kReadRate = 6;
  const Lesson::Trial& trial = lesson.trial();
  const bool isRead = lesson.isPaused || lesson.rate < kReadRate;
  const bool isJudged = lesson.phase() == Lesson::Phase::kVerdict || !isRead;
  const ImU32 verdict = trial.isKept ? kKeptColor : kThrownColor;
  const double fall =
      isRead && lesson.phase() == Lesson::Phase::kFalling ? 1 - std::pow(lesson.shareOfPhase(), 2) : 0;
  const Complex c =
      trial.c + wayInPlane(lesson.scene().view, {0, fall * lesson.scene().view.span.rounded() / 3});
  const double opacity = isRead && isJudged && !trial.isKept ? 1 - lesson.shareOfPhase() : 1;
  pen.orbit(std::span(trial.points).first(isRead ? lesson.stepsShown() : trial.points.size()),
            faded(isJudged ? verdict : kOrbitColor, opacity), isRead);
  pen.dot(c, IM_COL32_WHITE, 0.3F);
  if (!isRead) return;
  pen.label(c, "c", IM_COL32_WHITE, -1);
  const std::string place = fmt::format("c = {:.3f} {} {:.3f}i", trial.c.real(),
                                        trial.c.imag() < 0 ? "−" : "+", std::abs(trial.c.imag()));
  const std::string steps = lesson.stepsShown() > 0 ? fmt::format(",  step {}", lesson.stepsShown()) : "";
  PlanePen::caption(isJudged ? verdictOf(lesson) : place + steps, isJudged ? verdict : IM_COL32_WHITE);
}

}  // namespace

void drawLessonOverlay(const Lesson& lesson, const Canvas& canvas) {
  // Beyond these rates, the pile shows more than single points and orbits do.
  constexpr double kDottedRate = 200;
  constexpr double kOrbitRate = 1000;
  const PlanePen pen = canvas.penFor(lesson.scene());
  if (lesson.showsAxes) drawAxes(lesson.scene(), pen);
  if (lesson.isAtFullSpeed()) return;
  if (lesson.rate < kDottedRate) {
    for (const Complex point : lesson.landed())
      pen.dot(point, faded(kKeptColor, 1 - lesson.rate / kDottedRate), 0.15F);
  }
  if (lesson.isPaused || lesson.rate < kOrbitRate) drawTrial(lesson, pen);
}

}  // namespace gb
