// bench --deep and bench --close.
#include <fmt/format.h>
#include <fmt/ranges.h>

#include <cmath>

#include "backend/agreement.h"
#include "base/stopwatch.h"
#include "bench/plain_loop.h"
#include "cli/commands.h"
#include "scene_io/scene_file.h"
#include "viewer/viewer.h"

namespace gb {
namespace {

struct Figure {
  const char* jsonKey;
  const char* heading;
  double value;
  double tableScale = 1;
};
using Figures = std::vector<Figure>;

void benchPresets(const Arguments& arguments, std::initializer_list<const char*> presets,
                  Figures (*measure)(const BackendRequest&, Backend&, Scene)) {
  const std::unique_ptr<Backend> backend = openBackend(arguments.backend, {});
  std::vector<std::string> objects;
  for (const char* preset : presets) {
    const Figures figures = measure(arguments.backend, *backend, presetScene(preset));
    std::string headings = fmt::format("{:<14}", "scene");
    std::string line = fmt::format("{:<14}", preset);
    std::string object = fmt::format(R"("scene": "{}", "backend": "{}")", preset, backend->name());
    for (const auto& [key, heading, value, scale] : figures) {
      headings += fmt::format("{:>15}", heading);
      line += fmt::format("{:>15}", std::isnan(value) ? "-" : fmt::format("{:.3g}", scale * value));
      object += fmt::format(R"(, "{}": {})", key, jsonNumber(value));
    }
    if (!arguments.json && objects.empty()) printResult(headings + "  back end\n");
    if (!arguments.json) printResult(fmt::format("{}  {} ({})\n", line, backend->name(), backend->device()));
    objects.push_back("  {" + object + "}");
  }
  if (arguments.json) printResult(fmt::format("[\n{}\n]\n", fmt::join(objects, ",\n")));
}

Figures measureDeepZoom(const BackendRequest& request, Backend& backend, Scene scene) {
  // Plain perturbation would take more than a minute for all rows.
  constexpr std::size_t kRowStride = 8;
  const double wheel = timeWheel(request, scene).value_or(NAN);
  scene.image = {};
  scene.escapeTime.supersample = 1;
  Stopwatch stopwatch;
  const std::unique_ptr<Session> session = openSession(backend, {.scene = scene, .threads = request.threads});
  session->run();
  const double seconds = stopwatch.seconds();

  EscapeMap plain(scene);
  stopwatch = {};
  const double plainSeconds = perturbPlainly(scene, kRowStride, request.threads, plain)
                                  ? kRowStride * stopwatch.seconds()
                                  : double{NAN};
  std::vector<float> own(scene.image.columns());
  std::vector<float> other(own.size());
  double alike = 0;
  double count = 0;
  for (std::size_t row = 0; row < scene.image.rows(); row += kRowStride) {
    session->developer().layers().readRow(0, row, own);
    plain.readRow(0, row, other);
    count += static_cast<double>(own.size());
    for (std::size_t column = 0; column < own.size(); ++column)
      alike += std::abs(own[column] - other[column]) <= 1 ? 1 : 0;
  }
  return {{"seconds", "seconds", seconds},
          {"plain_seconds", "plain", plainSeconds},
          {"gain", "gain", plainSeconds / seconds},
          {"agreement", "alike, %", std::isnan(plainSeconds) ? plainSeconds : alike / count, 100},
          {"wheel_seconds", "wheel step, s", wheel}};
}

Figures measureCloseView(const BackendRequest& request, Backend& backend, Scene scene) {
  constexpr int kSeeds = 4;
  const double wheel = timeWheel(request, scene).value_or(NAN);
  scene.image = {320, 240};
  scene.sampling.samples = 30'000'000;
  NestingError worst;
  const Stopwatch stopwatch;
  for (scene.sampling.seed = 1; scene.sampling.seed <= kSeeds; ++scene.sampling.seed) {
    const NestingError error = nestingErrorOf(backend, scene);
    worst = {std::max(worst.light, error.light), std::max(worst.patches, error.patches)};
  }
  const double rate = 2 * kSeeds * static_cast<double>(scene.sampling.samples) / stopwatch.seconds();
  return {{"span", "span", scene.view.span.rounded()},
          {"samples_per_second", "M samples/s", rate, 1e-6},
          {"light", "light, %", worst.light, 100},
          {"patches", "patches, %", worst.patches, 100},
          {"wheel_seconds", "wheel step, s", wheel}};
}

}  // namespace

void benchZooms(const Arguments& arguments) {
  arguments.close ? benchPresets(arguments, {"close-needle", "close-buddha", "close-green"}, measureCloseView)
                  : benchPresets(arguments, {"deep-seahorse", "deep-branch"}, measureDeepZoom);
}

}  // namespace gb
