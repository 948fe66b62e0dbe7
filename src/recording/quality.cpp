#include "recording/quality.h"

#include <algorithm>
#include <cmath>

#include "animation/stills.h"
#include "base/stopwatch.h"
#include "recording/white_curve.h"

namespace gb {
namespace {

Scene withAtMost(Scene scene, double pixels) {
  const double shrink = std::max(1.0, std::sqrt(static_cast<double>(countedSize(scene).pixels()) / pixels));
  const auto shrunk = [&](std::int64_t side) {
    return std::llround(std::ceil(static_cast<double>(side) / shrink));
  };
  scene.image = {shrunk(scene.image.width), shrunk(scene.image.height)};
  return scene;
}

double samplesOf(const Scene& scene) {
  return scene.mode == Mode::kEscapeTime
             ? static_cast<double>(scene.image.pixels()) * std::pow(scene.escapeTime.supersample, 2)
             : static_cast<double>(scene.sampling.samples);
}

ExportPace paceOfEscapes(Scene still, Backend& backend, unsigned threads, const std::stop_token& stop) {
  still = withAtMost(still, 4e4);
  still.escapeTime.supersample = 1;
  const Stopwatch tracing;
  const std::unique_ptr<Session> session = openSession(backend, {.scene = still, .threads = threads});
  if (session->run({.abandon = stop}) != Ending::kDone) return {};
  const double traced = tracing.seconds();
  const Stopwatch developing;
  session->developer().picture(still);
  return {traced / samplesOf(still), developing.seconds() / samplesOf(still)};
}

// The sampler's first steps are slower than the rest, so their surplus counts with the work for each picture.
ExportPace paceOfDensities(Scene still, double seconds, Backend& backend, unsigned threads,
                           const std::stop_token& stop) {
  // A larger film is no slower to add to, since this one already outgrows the caches.
  still = withAtMost(still, 4e6);
  still.tone.denoise = 1;
  const Stopwatch whole;
  const std::unique_ptr<Session> session = openSession(backend, {still, {.seconds = seconds / 3}, threads});
  if (session->run({.abandon = stop}) != Ending::kDone) return {};
  const Progress early = session->progress();
  session->setLimits({.seconds = early.seconds + seconds});
  if (session->run({.abandon = stop}) != Ending::kDone) return {};
  const Progress late = session->progress();
  session->developer().picture(still);
  const double perSample =
      (late.seconds - early.seconds) / std::max(1.0, static_cast<double>(late.samples - early.samples));
  return {perSample, std::max(0.0, whole.seconds() - perSample * static_cast<double>(late.samples)) /
                         static_cast<double>(countedSize(still).pixels())};
}

}  // namespace

Scene withQuality(Scene scene, Quality quality, Medium medium) {
  // The eye averages a video's frames, so those can be noisier than a print.
  constexpr std::array<std::array<double, 3>, 2> kSamplesPerPixel{{{8, 100, 1000}, {2, 25, 200}}};
  const auto grade = static_cast<std::size_t>(quality);
  if (scene.mode == Mode::kEscapeTime) {
    scene.escapeTime.supersample = static_cast<std::int64_t>(grade) + 1;
    return scene;
  }
  const double samples = kSamplesPerPixel.at(static_cast<std::size_t>(medium)).at(grade) *
                         static_cast<double>(scene.image.pixels());
  const double lastDigit = std::pow(10, std::floor(std::log10(samples)) - 1);
  scene.sampling.samples = std::llround(std::round(samples / lastDigit) * lastDigit);
  scene.tone.denoise = 1;
  return scene;
}

double ExportPace::secondsFor(const Scene& scene, Medium medium) const {
  const double picture = secondsPerSample * samplesOf(scene) +
                         secondsPerPixel * static_cast<double>(countedSize(scene).pixels());
  if (medium == Medium::kPicture) return picture;
  // There is a probe of the white level for every ten frames.
  return picture * static_cast<double>(scene.animation.frameCount()) *
         (WhiteCurve::isAutomatic(scene) ? 1.07 : 1);
}

ExportPace measurePace(const Scene& scene, Medium medium, Backend& backend, unsigned threads,
                       const std::stop_token& stop) {
  constexpr double kTracingSeconds = 0.5;
  const int trials = medium == Medium::kVideo ? 4 : 1;
  ExportPace mean;
  for (int trial = 0; trial < trials && !stop.stop_requested(); ++trial) {
    const Scene still = validStillAt(scene, scene.animation.duration * (trial + 0.5) / trials);
    const ExportPace pace = still.mode == Mode::kEscapeTime
                                ? paceOfEscapes(still, backend, threads, stop)
                                : paceOfDensities(still, kTracingSeconds / trials, backend, threads, stop);
    mean.secondsPerSample += pace.secondsPerSample / trials;
    mean.secondsPerPixel += pace.secondsPerPixel / trials;
  }
  return mean;
}

}  // namespace gb
