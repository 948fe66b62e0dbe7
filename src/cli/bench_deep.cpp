// bench --deep.
#include <fmt/format.h>
#include <fmt/ranges.h>

#include <cmath>

#include "base/stopwatch.h"
#include "bench/plain_perturbation.h"
#include "cli/commands.h"
#include "scene_io/scene_file.h"
#include "viewer/viewer.h"

namespace gb {
namespace {

struct DeepFigures {
  double seconds = 0;
  // For the whole picture, from the rows that it traced.
  double plainSeconds = NAN;
  // The share of those rows' pixels in which the two are within one iteration.
  double agreement = NAN;
};

DeepFigures timeDeepScene(const Scene& scene, Backend& backend, unsigned threads) {
  // All of them would take more than a minute.
  constexpr std::size_t kRowStride = 8;
  const Stopwatch stopwatch;
  const std::unique_ptr<Session> session = openSession(backend, {.scene = scene, .threads = threads});
  session->run();
  DeepFigures figures{stopwatch.seconds()};

  EscapeMap plain(scene);
  const Stopwatch plainStopwatch;
  if (!perturbPlainly(scene, kRowStride, threads, plain)) return figures;
  figures.plainSeconds = kRowStride * plainStopwatch.seconds();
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
  figures.agreement = alike / count;
  return figures;
}

}  // namespace

void benchDeepZooms(const Arguments& arguments) {
  const std::unique_ptr<Backend> backend = openBackend(arguments.backend, {});
  std::vector<std::string> objects;
  constexpr std::string_view kRow = "{:<15}{:>9}{:>10}{:>7}{:>9}{:>15}  {}\n";
  if (!arguments.json)
    printResult(
        fmt::format(kRow, "scene", "seconds", "plain", "gain", "alike, %", "wheel step, s", "back end"));
  for (const char* preset : {"deep-seahorse", "deep-branch"}) {
    Scene scene = presetScene(preset);
    const double wheel = timeWheelSteps(arguments.backend, scene).value_or(NAN);
    scene.image = {};
    scene.escapeTime.supersample = 1;
    const DeepFigures figures = timeDeepScene(scene, *backend, arguments.backend.threads);
    const double gain = figures.plainSeconds / figures.seconds;
    objects.push_back(fmt::format(
        R"(  {{"scene": "{}", "backend": "{}", "seconds": {}, "plain_seconds": {}, "gain": {}, "agreement": {}, "wheel_seconds": {}}})",
        preset, backend->name(), jsonNumber(figures.seconds), jsonNumber(figures.plainSeconds),
        jsonNumber(gain), jsonNumber(figures.agreement), jsonNumber(wheel)));
    const auto cell = [](double value) { return std::isnan(value) ? "-" : fmt::format("{:.3g}", value); };
    if (!arguments.json) {
      printResult(fmt::format(kRow, preset, cell(figures.seconds), cell(figures.plainSeconds), cell(gain),
                              cell(100 * figures.agreement), cell(wheel),
                              backend->name() + " (" + backend->device() + ")"));
    }
  }
  if (arguments.json) printResult(fmt::format("[\n{}\n]\n", fmt::join(objects, ",\n")));
}

}  // namespace gb
