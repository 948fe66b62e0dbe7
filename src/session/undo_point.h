// A copy of a render's counts, to go back to when a step is cut short. Only long orbits make that worthwhile.
#pragma once

#include "base/stopwatch.h"
#include "sampling/tracer.h"

namespace gb {

class UndoPoint {
 public:
  // What it will hold for that scene, or 0 if it is not worth having, or does not fit.
  static std::uint64_t bytesFor(const Scene& scene);

  // Before the tracer's first step.
  UndoPoint(Tracer& tracer, std::uint64_t bytes) : secondsToCopy_(static_cast<double>(bytes) / 2e9) {
    copy(tracer);
  }
  // Before each step of that length. It moves on whenever that takes only 1% of the time.
  void follow(Tracer& tracer, double stepSeconds) {
    if (tracer.samples() > counts_.samples && secondsToCopy_ < 0.01 * (sinceCopy_.seconds() + stepSeconds))
      copy(tracer);
  }
  Counts take() { return std::move(counts_); }

 private:
  void copy(Tracer& tracer);

  Counts counts_;
  double secondsToCopy_;
  Stopwatch sinceCopy_;
};

}  // namespace gb
