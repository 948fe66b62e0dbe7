// Frames as the tracing thread makes them, but from sample counts, so that they repeat.
#pragma once

#include "backend/cpu/cpu_backend.h"
#include "support/scenes.h"
#include "viewer/framing.h"

namespace gb::test {

inline Frame tracedFrame(const Scene& scene, std::uint64_t samples, double maturity) {
  const std::unique_ptr<Backend> backend = openCpuBackend(2);
  const std::unique_ptr<Render> render = startRender(*backend, scene, {.samples = samples}, 2);
  while (!render->isDone()) render->step(1, {});
  render->measureNoise();
  Frame frame = frameOf(*render, scene, 2);
  frame.progress.seconds = 0;
  frame.maturity = maturity;
  return maturity < 1 ? calmed(std::move(frame), 2) : std::move(frame);
}

}  // namespace gb::test
