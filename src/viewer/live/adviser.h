// Looks at the picture once it has come to rest, and says why it is blank, flat or cut off.
#pragma once

#include "advice/advice.h"
#include "base/stopwatch.h"
#include "viewer/live/background_job.h"
#include "viewer/live/frame.h"

namespace gb {

class Adviser {
 public:
  // `wake` is called from another thread when there is news.
  explicit Adviser(std::function<void()> wake) : wake_(std::move(wake)) {}

  // At each frame of the window. Returns whether it waits for the scene to rest, and needs more of those.
  bool follow(const Scene& shown, const std::shared_ptr<const Frame>& frame);
  [[nodiscard]] const std::optional<Advice>& advice() const { return advice_; }
  // Until the scene changes.
  void dismiss() { advice_.reset(); }

 private:
  std::function<void()> wake_;
  Scene scene_;
  Stopwatch sinceChange_;
  bool isFormulaChecked_ = false;
  bool isJudged_ = false;
  // Of tracing, in the frame that was judged.
  double judgedSeconds_ = 0;
  std::optional<Advice> advice_;
  BackgroundJob<std::optional<Advice>> verdict_;
};

}  // namespace gb
