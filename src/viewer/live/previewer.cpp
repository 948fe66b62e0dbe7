#include "viewer/live/previewer.h"

#include <algorithm>
#include <cmath>

#include "base/stopwatch.h"
#include "viewer/live/framing.h"

namespace gb {
namespace {

// A preview traces for this share of its time, and its size is set so that making its frame takes the rest.
constexpr double kTraceShare = 0.7;
constexpr double kLeastPixels = 20'000;
// Thin previews, as of a deep zoom, go on for up to this long, and then have their pixels merged.
constexpr double kLongestTraceSeconds = 0.04;

}  // namespace

Previewer::Previewer(double seconds, unsigned threads)
    : seconds_(seconds), threads_(threads), pixels_(4 * kLeastPixels) {}

std::optional<Frame> Previewer::trace(Backend& backend, const Scene& scene, const Limits& limits,
                                      const std::stop_token& stop) {
  const auto shrink =
      static_cast<std::int64_t>(std::ceil(std::sqrt(static_cast<double>(scene.image.pixels()) / pixels_)));
  Scene small = shrunkScene(scene, shrink);
  small.escapeTime.supersample = 1;
  // Starting threads for a small frame would take longer than they save.
  framingThreads_ = shrink > 1 ? 1 : threads_;
  const std::optional<double> gpuRate =
      scene.mode == Mode::kEscapeTime ? std::nullopt : backend.leastGpuRate(small);
  std::optional<Frame> frame = gpuRate ? traceOnGpu(backend, small, limits, *gpuRate, stop)
                                       : traceInSteps(backend, small, limits, stop);
  if (!frame) return std::nullopt;
  frame->pixelsInEach = static_cast<double>(shrink * shrink);
  frame->maturity = 0;
  return smoothed(std::move(*frame), framingThreads_);
}

std::optional<Frame> Previewer::traceOnGpu(Backend& backend, const Scene& scene, const Limits& limits,
                                           double leastRate, const std::stop_token& stop) {
  // One for each cell of a first table. Fewer would take no less time.
  constexpr std::uint64_t kLeastSamples = 4096;
  const double traceSeconds = kTraceShare * seconds_;
  const std::uint64_t paced = std::max({kLeastSamples, gpuPace_.amountFor(traceSeconds),
                                        static_cast<std::uint64_t>(leastRate * traceSeconds)});
  const std::uint64_t samples = std::min(paced, limits.samples.value_or(paced));
  const std::unique_ptr<Session> session = openSession(backend, {.scene = scene,
                                                                 .limits = {.samples = samples},
                                                                 .threads = threads_,
                                                                 .priors = priors_,
                                                                 .previewSamples = samples});
  const Stopwatch whole;
  session->run({traceSeconds, stop});
  // One that was stopped has taken too long already.
  gpuPace_.record(stop.stop_requested() ? samples / 4 : samples, whole.seconds());
  if (stop.stop_requested()) return std::nullopt;
  const Stopwatch framing;
  Frame frame = frameOf(*session, scene, framingThreads_, denoise_);
  conclude(*session, frame, whole.seconds(), framing.seconds());
  return frame;
}

std::optional<Frame> Previewer::traceInSteps(Backend& backend, const Scene& scene, const Limits& limits,
                                             const std::stop_token& stop) {
  const double traceSeconds = kTraceShare * seconds_;
  const std::unique_ptr<Session> session =
      openSession(backend, {.scene = scene,
                            .limits = {.samples = limits.samples, .seconds = traceSeconds},
                            .threads = threads_,
                            .priors = priors_});
  const Stopwatch whole;
  for (bool beganThin = false;;) {
    if (session->run({traceSeconds, stop}) == Ending::kAbandoned) return std::nullopt;
    const Stopwatch framing;
    Frame frame = frameOf(*session, scene, framingThreads_, denoise_);
    const double framingSeconds = framing.seconds();
    session->setLimits(
        {.samples = limits.samples, .seconds = std::min(2 * frame.progress.seconds, kLongestTraceSeconds)});
    // One thin preview may only have lost its time to other threads.
    const bool isStillThin = isThin(frame);
    beganThin = beganThin || isStillThin;
    if (isStillThin && lastBeganThin_ && !session->isDone()) continue;

    lastBeganThin_ = beganThin;
    conclude(*session, frame, whole.seconds(), framingSeconds);
    return frame;
  }
}

void Previewer::conclude(Session& session, Frame& frame, double wholeSeconds, double framingSeconds) {
  learnFrom(session);
  resize(frame, wholeSeconds, framingSeconds);
  if (frame.densities) session.measureNoise();
  frame.progress = session.progress();
}

// Escape times cost by the pixel throughout. Densities need a sample or so for each to show anything.
void Previewer::resize(const Frame& frame, double wholeSeconds, double framingSeconds) {
  const auto pixels = static_cast<double>(frame.scene.image.pixels());
  const double affordable = frame.picture ? pixels * seconds_ / wholeSeconds
                                          : std::min(pixels * (1 - kTraceShare) * seconds_ / framingSeconds,
                                                     static_cast<double>(frame.progress.samples));
  pixels_ = std::max(kLeastPixels, std::pow(pixels_, 0.8) * std::pow(affordable, 0.2));
}

}  // namespace gb
