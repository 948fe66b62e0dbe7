#include "viewer/live/schedule.h"

#include <algorithm>
#include <cmath>

namespace gb {
namespace {

// A picture is mature once noise no longer sets its levels. One that ends sooner or is very slow counts too.
double maturityOf(const Progress& progress) {
  constexpr double kMatureNoise = 0.2;
  constexpr double kMostSeconds = 30;
  constexpr double kLeast = 1e-3;
  const double byNoise = progress.noise ? kMatureNoise / std::max(*progress.noise, kMatureNoise) : 0;
  return std::pow(std::min(1.0, std::max({kLeast, byNoise, progress.share, progress.seconds / kMostSeconds})),
                  2);
}

// Early frames differ a lot, and late ones hardly at all.
double secondsBetweenFrames(double secondsTraced) { return std::clamp(secondsTraced / 4, 0.05, 1.0); }

}  // namespace

bool Course::beatsPreview() const {
  constexpr double kLongestPreviewSeconds = 0.4;
  return isDone || progress.samples >= smoothAt ||
         (!isEscapeTime && progress.seconds >= kLongestPreviewSeconds);
}

double Course::stepSeconds() const { return std::min(0.2, secondsBetweenFrames(progress.seconds)); }

Course Course::afterPreview(double now, std::uint64_t samplesToBeatIt) const {
  constexpr double kRestSeconds = 0.15;
  Course next = *this;
  next.restEnd = restEnd.value_or(now + kRestSeconds);
  next.smoothAt = samplesToBeatIt;
  return next;
}

Course Course::afterFrame(const Progress& measured) const {
  // Measuring reads the whole film, so it is done seldom.
  constexpr double kMostSecondsBetweenNoise = 2;
  Course next = *this;
  next.progress = measured;
  next.hasNews = false;
  next.nextFrame = measured.seconds + secondsBetweenFrames(measured.seconds);
  if (isNoiseDue())
    next.nextNoise = measured.seconds + std::min(measured.seconds / 2, kMostSecondsBetweenNoise);
  next.maturity = std::max(maturity, maturityOf(measured));
  return next;
}

Action nextAction(const Wishes& wishes, const Course& course, double now) {
  if (wishes.quits && !(wishes.saves && wishes.hasScene)) return Action::kQuit;
  if (wishes.switchesBackend) return Action::kSwitchBackend;
  if (!wishes.hasScene) return Action::kWait;
  if (wishes.needsNewCounts) return Action::kBegin;
  // After a failure, only a new wish tries again.
  if (course.stage == Course::Stage::kIdle)
    return wishes.hasChanged || wishes.saves ? Action::kBegin : Action::kWait;
  if (course.stage == Course::Stage::kPreviewing) {
    if (wishes.quits || (course.restEnd && now >= *course.restEnd)) return Action::kOpenSession;
    return !course.restEnd || wishes.wantsAnotherPreview ? Action::kPreview : Action::kWait;
  }
  if (wishes.hasChanged) return Action::kAdoptChange;
  if (course.hasNews && course.beatsPreview() &&
      (course.isDone || course.progress.seconds >= course.nextFrame))
    return Action::kPublish;
  if (wishes.saves && course.beatsPreview()) return Action::kSave;
  return !course.isDone && (!wishes.isPaused || wishes.saves) ? Action::kTrace : Action::kWait;
}

}  // namespace gb
