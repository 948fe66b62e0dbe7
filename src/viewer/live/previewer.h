// Traces coarse frames within a time, each starting from what the last one taught the sampler.
#pragma once

#include "base/pace.h"
#include "session/session.h"
#include "viewer/live/frame.h"

namespace gb {

class Previewer {
 public:
  Previewer(double seconds, unsigned threads);

  // Nothing, after a stop request.
  std::optional<Frame> trace(Backend& backend, const Scene& scene, const Limits& limits,
                             const std::stop_token& stop);
  void setDenoise(double strength) { denoise_ = strength; }
  void learnFrom(const Session& session) { priors_ = session.priors(); }

 private:
  // A GPU gets all of a preview's samples at once, and is waited for once.
  std::optional<Frame> traceOnGpu(Backend& backend, const Scene& scene, const Limits& limits,
                                  double leastRate, const std::stop_token& stop);
  std::optional<Frame> traceInSteps(Backend& backend, const Scene& scene, const Limits& limits,
                                    const std::stop_token& stop);
  void conclude(Session& session, Frame& frame, double wholeSeconds, double framingSeconds);
  void resize(const Frame& frame, double wholeSeconds, double framingSeconds);

  double seconds_;
  unsigned threads_;
  unsigned framingThreads_ = 1;
  double denoise_ = 0;
  double pixels_;
  Priors priors_;
  Pace gpuPace_{1};
  bool lastBeganThin_ = false;
};

}  // namespace gb
