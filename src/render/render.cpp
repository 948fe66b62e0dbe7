#include "render/render.h"

#include <fmt/format.h>

#include "render/density_render.h"
#include "render/escape_render.h"
#include "scene/numbers.h"

namespace gb {

namespace {

std::unique_ptr<Render> makeRender(Backend& backend, Checkpoint start, const Limits& limits, unsigned threads,
                                   RenderOptions options) {
  if (start.scene.mode == Mode::kEscapeTime)
    return std::make_unique<EscapeRender>(backend, std::move(start), threads, std::move(options.moments));
  return std::make_unique<DensityRender>(backend, std::move(start), limits, std::move(options));
}

}  // namespace

std::string describeProgress(const Progress& progress) {
  std::string text = describeCount(static_cast<double>(progress.samples)) + " samples";
  if (progress.seconds > 0)
    text += fmt::format(
        ", {}/s",
        describeCount(static_cast<double>(progress.samples - progress.earlierSamples) / progress.seconds));
  if (progress.noise) {
    const double percent = 100 * *progress.noise;
    text += percent < 100 ? fmt::format(", noise {:.3g}%", percent) : fmt::format(", noise {:.0f}%", percent);
  }
  return text;
}

std::unique_ptr<Render> startRender(Backend& backend, const Scene& scene, const Limits& limits,
                                    unsigned threads, RenderOptions options) {
  return makeRender(backend, {.scene = scene, .seeds = {scene.sampling.seed}}, limits, threads,
                    std::move(options));
}

std::unique_ptr<Render> resumeRender(Backend& backend, Checkpoint checkpoint, const Scene& scene,
                                     const Limits& limits, unsigned threads) {
  requireCountsKept(checkpoint.scene, scene);
  checkpoint.scene = scene;
  return makeRender(backend, std::move(checkpoint), limits, threads, {});
}

}  // namespace gb
