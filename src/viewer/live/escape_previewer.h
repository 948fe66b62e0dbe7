// Small escape-time pictures, from coarse to fine, for the time until the full one is there.
#pragma once

#include "viewer/live/frame.h"

namespace gb {

// It belongs to the tracing thread.
class EscapePreviewer {
 public:
  explicit EscapePreviewer(unsigned threads) : threads_(threads) {}

  // As large as about that time allows. Nothing if it is stopped.
  std::optional<Frame> first(Backend& backend, const Scene& scene, double seconds,
                             const Supervision& supervision);
  // With four times the pixels of the last. Nothing, too, if the full picture will come soon enough.
  std::optional<Frame> finer(Backend& backend, const Scene& scene, const Supervision& supervision);

 private:
  std::optional<Frame> trace(Backend& backend, const Scene& scene, const Supervision& supervision);

  unsigned threads_;
  // Of the last: the window's pixels along each of its own, and its pace.
  double shrink_ = 1;
  double pixelsPerSecond_ = 0;
};

}  // namespace gb
