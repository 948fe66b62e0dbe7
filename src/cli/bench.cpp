#include <fmt/format.h>
#include <fmt/ranges.h>

#include <cmath>
#include <numeric>

#include "bench/plain_loop.h"
#include "cli/commands.h"
#include "cli/console.h"
#include "devices/choose.h"
#include "film/grid.h"
#include "plan/view_plan.h"
#include "scene/numbers.h"
#include "viewer/viewer.h"

namespace gb {
namespace {

struct BenchRow {
  std::string scene;
  std::string backend;
  std::string device;
  double samplesPerSecond = 0;
  double noise = 0;
  // How many times longer the plain loop takes to reach that noise.
  double gain = 0;
  // To the film's counters, and as a share of what the device makes in a bare loop. Not known of walkers.
  double addsPerSecond = NAN;
  double shareOfBareAdds = NAN;
};

void countAdds(BenchRow& row, Backend& backend, const Scene& scene, std::uint64_t samples, double seconds) {
  if (isCloseView(scene)) return;
  const std::unique_ptr<Tracer> tracer = backend.traced(scene, samples, {.countsAdds = true});
  const Histogram& histogram = tracer->film().histogram(0);
  // Only the even or the odd passes are added to at a time.
  const auto log2Counters =
      static_cast<unsigned>(std::lround(std::log2(pixelCounters(histogram.shape().layout()))));
  const std::optional<double> bare = backend.bareAddsPerSecond(log2Counters, seconds);
  if (!bare) return;
  const std::uint64_t adds = std::reduce(histogram.counters().begin(), histogram.counters().end());
  row.addsPerSecond = row.samplesPerSecond * static_cast<double>(adds) / static_cast<double>(samples);
  row.shareOfBareAdds = row.addsPerSecond / *bare;
}

// The noise is the spread between two seeds, so the running estimate has no say in the result.
BenchRow timeBackend(const ListedDevice& device, Scene scene, double seconds, const PlainRun& plain) {
  const BackendRequest& request = device.request;
  const std::unique_ptr<Backend> backend = openBackend(request, {});
  if (request.gpu.baseline) {
    scene.sampling.method = Method::kRandom;
    scene.sampling.precision = Precision::kSingle;
  }
  std::vector<Grid> films;
  double samples = 0;
  double taken = 0;
  for (scene.sampling.seed = 1; scene.sampling.seed <= 2; ++scene.sampling.seed) {
    const Stopwatch stopwatch;
    const std::unique_ptr<Session> session =
        openSession(*backend, {scene, {.seconds = seconds}, request.threads});
    session->run({.stepSeconds = seconds});
    films.emplace_back(session->developer().layers());
    taken += stopwatch.seconds();
    samples += static_cast<double>(session->progress().samples);
  }
  double light = 0;
  double squares = 0;
  for (std::size_t pixel = 0; pixel < scene.image.pixels(); ++pixel) {
    light += double{films[0].values()[pixel] + films[1].values()[pixel]} / 2;
    squares += std::pow(films[0].values()[pixel] - films[1].values()[pixel], 2) / 2;
  }
  const double variance = squares * static_cast<double>(scene.image.pixels()) / (light * light);
  BenchRow row{scene.title,         device.label,
               backend->device(),   samples / taken,
               std::sqrt(variance), plain.noisePerSample / variance / plain.samplesPerSecond / (taken / 2)};
  countAdds(row, *backend, scene, static_cast<std::uint64_t>(samples / 4) + 1, seconds / 8);
  return row;
}

std::vector<ListedDevice> devicesToTime(const BackendRequest& request) {
  std::vector<ListedDevice> devices;
  for (ListedDevice device : listDevices(request)) {
    if (!device.found.problem.empty()) {
      if (request.kind != BackendKind::kAuto)
        throw DeviceError(device.label + " cannot be used: " + device.found.problem);
      continue;
    }
    devices.push_back(device);
    if (device.request.kind != BackendKind::kCuda) continue;
    device.request.gpu.baseline = true;
    device.label += " baseline";
    devices.push_back(device);
  }
  return devices;
}

std::string tableLine(const BenchRow& row) {
  const bool hasAdds = std::isfinite(row.addsPerSecond);
  return fmt::format("{:<9}{:<17}{:>10}{:>9.1f}%{:>10.1f}x{:>9}{:>9}  {}\n", row.scene, row.backend,
                     describeCount(row.samplesPerSecond), 100 * row.noise, row.gain,
                     hasAdds ? describeCount(row.addsPerSecond) : "",
                     hasAdds ? fmt::format("{:.2f}", row.shareOfBareAdds) : "", row.device);
}

std::string jsonObject(const BenchRow& row) {
  std::string device = row.device;
  std::erase_if(device, [](char letter) { return letter == '"' || letter == '\\' || letter < ' '; });
  // Scripts may still ask for lane_use, which is not measured.
  return fmt::format(
      R"(  {{"scene": "{}", "backend": "{}", "device": "{}", "samples_per_second": {}, "noise": {}, "gain": {}, )"
      R"("adds_per_second": {}, "share_of_bare_adds": {}, "lane_use": null}})",
      row.scene, row.backend, device, jsonNumber(row.samplesPerSecond), jsonNumber(row.noise),
      jsonNumber(row.gain), jsonNumber(row.addsPerSecond), jsonNumber(row.shareOfBareAdds));
}

std::string jsonFields(const GestureFigures& figures) {
  return fmt::format(
      R"("frames_per_second": {:.1f}, "median_ms": {:.1f}, "p95_ms": {:.1f}, "samples_per_preview": {:.0f}, )"
      R"("samples_per_second": {:.0f}, "resting_samples_per_second": {:.0f}, "error": {:.5f}, "brightness": {:.3f}, )"
      R"("most_brightness": {:.3f})",
      figures.framesPerSecond, 1000 * figures.medianDelay, 1000 * figures.slowDelay,
      figures.samplesPerPreview, figures.samplesPerSecond, figures.restingSamplesPerSecond, figures.error,
      figures.brightness, figures.mostBrightness);
}

void benchViewer(const Arguments& arguments) {
  const std::vector<GestureFigures> gestures =
      timeGestures(arguments.backend, arguments.limits.seconds.value_or(10));
  if (arguments.json) {
    std::vector<std::string> objects;
    objects.reserve(gestures.size());
    for (const GestureFigures& each : gestures)
      objects.push_back(fmt::format(R"({{"name": "{}", {}}})", each.name, jsonFields(each)));
    return printResult(fmt::format("{{{}, \"gestures\": [\n  {}]}}\n", jsonFields(gestures.front()),
                                   fmt::join(objects, ",\n  ")));
  }
  printResult(
      "gesture     frames/s  delay, ms  95th %  samples/preview  samples/s  at rest  error  brightness\n");
  for (const GestureFigures& each : gestures) {
    printResult(fmt::format("{:<12}{:>8.1f}{:>11.0f}{:>8.0f}{:>17}{:>11}{:>9}{:>6.2f}%{:>7.2f}-{:.2f}\n",
                            each.name, each.framesPerSecond, 1000 * each.medianDelay, 1000 * each.slowDelay,
                            describeCount(each.samplesPerPreview), describeCount(each.samplesPerSecond),
                            describeCount(each.restingSamplesPerSecond), 100 * each.error, each.brightness,
                            each.mostBrightness));
  }
}

}  // namespace

std::string jsonNumber(double value) { return std::isfinite(value) ? fmt::format("{:.6g}", value) : "null"; }

int runBench(const Arguments& arguments) {
  if (arguments.viewer || arguments.deep || arguments.close) {
    arguments.viewer && !arguments.close ? benchViewer(arguments) : benchZooms(arguments);
    return kExitDone;
  }
  const double seconds = arguments.limits.seconds.value_or(2);
  const std::vector<ListedDevice> devices = devicesToTime(arguments.backend);
  std::vector<std::string> objects;
  const auto report = [&](const BenchRow& row) {
    arguments.json ? objects.push_back(jsonObject(row)) : printResult(tableLine(row));
  };
  if (!arguments.json)
    printResult(fmt::format("{:<9}{:<17}{:>10}{:>10}{:>11}{:>9}{:>9}  {}\n", "scene", "back end", "samples/s",
                            "noise", "gain", "adds/s", "of bare", "device"));
  for (const Scene& scene : benchmarkScenes()) {
    const PlainRun plain = runPlainLoop(scene, 2 * seconds);
    report({scene.title, "plain loop", "1 thread", plain.samplesPerSecond,
            std::sqrt(plain.noisePerSample / (plain.samplesPerSecond * seconds)), 1});
    for (const ListedDevice& device : devices) report(timeBackend(device, scene, seconds, plain));
  }
  if (arguments.json) printResult(fmt::format("[\n{}\n]\n", fmt::join(objects, ",\n")));
  return kExitDone;
}

}  // namespace gb
