// Cuts a step short if it runs well past a pause or a time limit. Most steps end by themselves before that.
#pragma once

#include "base/stopwatch.h"
#include "base/watchdog.h"

namespace gb {

inline Watchdog guardStep(std::function<bool()> isPaused, double secondsLeft, std::stop_token abandon = {}) {
  constexpr double kGraceSeconds = 0.2;
  return Watchdog([isPaused = std::move(isPaused), secondsLeft, abandon = std::move(abandon),
                   stopwatch = Stopwatch()]() mutable {
    if (isPaused()) secondsLeft = std::min(secondsLeft, stopwatch.seconds());
    return abandon.stop_requested() || stopwatch.seconds() > secondsLeft + kGraceSeconds;
  });
}

}  // namespace gb
