#include "viewer/live/adviser.h"

#include <algorithm>
#include <cmath>
#include <utility>

#include "advice/flatness.h"

namespace gb {
namespace {

Sight sightOf(const Frame& frame, const Scene& look) {
  if (frame.picture) return isFlat(*frame.picture) ? Sight::kFlat : Sight::kPicture;
  if (!frame.densities)
    return std::ranges::count(frame.levels, 0.0F, &Levels::greatest) == std::ssize(frame.levels)
               ? Sight::kFlat
               : Sight::kPicture;
  if (!isFlat(develop(frame.withLook(look), *frame.densities, 1))) return Sight::kPicture;
  return isFlat(*frame.densities) ? Sight::kFlat : Sight::kFlatColors;
}

}  // namespace

bool Adviser::follow(const Scene& shown, const std::shared_ptr<const Frame>& frame) {
  constexpr double kRestSeconds = 0.3;
  // A close view may get its first light late. If it is later still, the advice is taken back.
  const double ripeSeconds = shown.mode == Mode::kEscapeTime || shown.view.span < 0.5 ? 0.4 : 0.15;
  if (shown != scene_) {
    scene_ = shown;
    sinceChange_ = {};
    isFormulaChecked_ = isJudged_ = false;
    advice_.reset();
  }
  if (verdict_.isReady()) {
    std::optional<Advice> verdict = verdict_.take();
    if (isJudged_) advice_ = std::move(verdict);
  }
  // Light may come after all.
  if (advice_ && !verdict_.isPending() && frame && frame->progress.seconds > 2 * judgedSeconds_)
    isJudged_ = false;
  if (sinceChange_.seconds() < kRestSeconds) return true;
  if (!verdict_.isPending() && !std::exchange(isFormulaChecked_, true)) {
    advice_ = adviseOnFormula(shown);
    isJudged_ = advice_.has_value();
    judgedSeconds_ = HUGE_VAL;
    // It shows in the next frame.
    if (isJudged_) return true;
  }
  if (verdict_.isPending() || !frame || frame->isPreview() || !keepsCounts(frame->asked, shown)) return false;
  if (isJudged_ || (frame->progress.share < 1 && frame->progress.seconds < ripeSeconds)) return false;
  isJudged_ = true;
  judgedSeconds_ = frame->progress.seconds;
  verdict_.start(wake_,
                 [shown, frame](const std::stop_token&) { return adviseOn(shown, sightOf(*frame, shown)); });
  return false;
}

}  // namespace gb
