#include "render/render.h"

#include <fmt/format.h>

#include "render/density_render.h"
#include "render/escape_render.h"
#include "scene/numbers.h"
#include "scene/parameters.h"

namespace gb {

std::string describeProgress(const Progress& progress) {
  const auto samples = static_cast<double>(progress.samples);
  std::string text = fmt::format("{} samples, {}/s", describeCount(samples),
                                 describeCount(samples / std::max(progress.seconds, 1e-9)));
  if (progress.noise) text += fmt::format(", noise {:.3g}%", 100 * *progress.noise);
  return text;
}

std::unique_ptr<Render> startRender(Backend& backend, const Scene& scene, const Limits& limits,
                                    unsigned threads, const Lessons& lessons) {
  if (scene.mode == Mode::kEscapeTime) return std::make_unique<EscapeRender>(backend, scene, threads);
  return std::make_unique<DensityRender>(backend.startFrom(scene, lessons), scene, limits);
}

bool keepsCounts(const Scene& traced, const Scene& wanted) {
  // Supersampling keeps only the sums of its colours.
  const bool colorsAreFinal = traced.mode == Mode::kEscapeTime && traced.escapeTime.supersample > 1;
  return !firstDifference(traced, wanted, Effect::kCounts) &&
         !(colorsAreFinal && firstDifference(traced, wanted, Effect::kColors));
}

}  // namespace gb
