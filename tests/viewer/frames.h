// Frames as the tracing thread makes them, but from sample counts, so that they repeat.
#pragma once

#include "support/scenes.h"
#include "viewer/live/framing.h"

namespace gb::test {

inline Frame tracedFrame(const Scene& scene, std::uint64_t samples, double maturity) {
  const std::unique_ptr<Backend> backend = openCpuBackend(2);
  const std::unique_ptr<Session> session = finished(*backend, {scene, {.samples = samples}, 2});
  session->measureNoise();
  Frame frame = frameOf(*session, scene);
  frame.progress.seconds = 0;
  frame.maturity = maturity;
  return maturity < 1 ? smoothed(std::move(frame), 2) : std::move(frame);
}

}  // namespace gb::test
