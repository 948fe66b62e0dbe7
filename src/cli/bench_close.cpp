// bench --close.
#include <fmt/format.h>
#include <fmt/ranges.h>

#include "backend/nested_views.h"
#include "base/stopwatch.h"
#include "cli/commands.h"
#include "scene/numbers.h"
#include "scene_io/scene_file.h"
#include "viewer/viewer.h"

namespace gb {

void benchCloseViews(const Arguments& arguments) {
  constexpr int kSeeds = 4;
  const std::unique_ptr<Backend> backend = openBackend(arguments.backend, {});
  std::vector<std::string> objects;
  constexpr std::string_view kRow = "{:<14}{:>9}{:>11}{:>10}{:>12}{:>15}  {}\n";
  if (!arguments.json)
    printResult(fmt::format(kRow, "scene", "span", "samples/s", "light, %", "patches, %", "wheel step, s",
                            "back end"));
  for (const char* preset : {"close-needle", "close-buddha", "close-green"}) {
    Scene scene = presetScene(preset);
    const double wheel = timeWheelDive(arguments.backend, scene).value_or(NAN);
    scene.image = {320, 240};
    scene.sampling.samples = 30'000'000;
    NestingError worst;
    const Stopwatch stopwatch;
    for (scene.sampling.seed = 1; scene.sampling.seed <= kSeeds; ++scene.sampling.seed) {
      const NestingError error = nestingErrorOf(*backend, scene);
      worst = {std::max(worst.light, error.light), std::max(worst.patches, error.patches)};
    }
    const double rate = 2 * kSeeds * static_cast<double>(scene.sampling.samples) / stopwatch.seconds();
    objects.push_back(fmt::format(
        R"(  {{"scene": "{}", "backend": "{}", "samples_per_second": {}, "light": {}, "patches": {}, "wheel_seconds": {}}})",
        preset, backend->name(), jsonNumber(rate), jsonNumber(worst.light), jsonNumber(worst.patches),
        jsonNumber(wheel)));
    const auto cell = [](double value) { return std::isnan(value) ? "-" : fmt::format("{:.2g}", value); };
    if (!arguments.json) {
      printResult(fmt::format(kRow, preset, cell(scene.view.span.rounded()), describeCount(rate),
                              cell(100 * worst.light), cell(100 * worst.patches), cell(wheel),
                              backend->name() + " (" + backend->device() + ")"));
    }
  }
  if (arguments.json) printResult(fmt::format("[\n{}\n]\n", fmt::join(objects, ",\n")));
}

}  // namespace gb
