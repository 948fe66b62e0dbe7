// Traces the frames of an animation, each to the same bytes whichever others are traced.
#pragma once

#include "recording/recording.h"
#include "recording/white_curve.h"

namespace gb {

// Throws InputError, with the time, if the scene's values disagree at some frame or key.
void validateMotion(const Scene& scene);

class FrameTracer {
 public:
  // `tick` is called between the steps of the work.
  FrameTracer(const Recording& recording, Backend& backend, unsigned threads, std::stop_token stop,
              std::function<void()> tick);

  // Measures the white levels for these frames in advance, with the work shared out.
  void probeTogether(FrameRange frames, Communicator& ranks);

  // Done, with its white levels in its scene. Null after a stop request.
  std::unique_ptr<Session> trace(std::size_t frame);

  // The probes of the white level that these frames still need.
  [[nodiscard]] std::set<std::size_t> missingProbes(FrameRange frames) const;
  [[nodiscard]] std::size_t probesDone() const { return whiteCurve_.probeCount(); }
  // In frames of tracing: the cost of the last probe, and the part of this probe or frame that is done.
  [[nodiscard]] double workOfAProbe() const { return workOfAProbe_; }
  [[nodiscard]] double workUnderWay() const { return workUnderWay_; }

 private:
  [[nodiscard]] double timeOf(std::size_t frame) const {
    return static_cast<double>(frame) / scene_.animation.fps;
  }
  std::unique_ptr<Session> start(const Scene& moving, const Scene& still, double time);
  // `work` is that of the whole session. False after a stop request.
  bool traceToLimit(Session& session, double work);
  // Empty after a stop request.
  WhiteCurve::Readings probe(std::size_t number);

  Scene scene_;
  Limits limits_;
  Backend& backend_;
  unsigned threads_;
  std::stop_token stop_;
  std::function<void()> tick_;
  WhiteCurve whiteCurve_;
  double workOfAProbe_ = 0;
  double workUnderWay_ = 0;
};

}  // namespace gb
