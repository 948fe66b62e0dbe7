// Traces coarse frames within a time, each starting from what the last one taught the sampler.
#pragma once

#include "render/render.h"
#include "viewer/frame.h"

namespace gb {

class Previewer {
 public:
  Previewer(double seconds, unsigned threads);

  // Nothing, after a stop request.
  std::optional<Frame> trace(Backend& backend, const Scene& scene, const Limits& limits,
                             const std::stop_token& stop);
  void learnFrom(const Render& render) { lessons_ = render.lessons(); }

 private:
  void resize(const Frame& frame, double wholeSeconds, double framingSeconds);

  double seconds_;
  unsigned threads_;
  double pixels_;
  Lessons lessons_;
  bool lastBeganThin_ = false;
};

}  // namespace gb
