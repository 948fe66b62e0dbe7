#include "viewer/live/previewer.h"

#include <cmath>
#include <utility>

#include "base/stopwatch.h"
#include "plan/view_plan.h"
#include "viewer/live/framing.h"
#include "viewer/model/navigation.h"

namespace gb {
namespace {

// A preview traces for this share of its time, and its size is set so that making its frame takes the rest.
constexpr double kTraceShare = 0.6;
constexpr double kLeastPixels = 20'000;
// One for each cell of a GPU's first table. Fewer would take no less time.
constexpr std::uint64_t kLeastSamples = 4096;
// About as many as it takes to bring the walkers to the view.
constexpr std::uint64_t kLeastCloseSamples = 49'152;

PixelMap mapBetween(const Scene& later, const Scene& earlier) {
  if (later.view == earlier.view && later.image == earlier.image) return {0, 0, 1, 0};
  const auto placeOfPixel = [&](double column) { return placeOf(earlier, later, {column + 0.5, 0.5}) - 0.5; };
  const auto width = static_cast<double>(later.image.width);
  const glm::vec2 first(placeOfPixel(0));
  const glm::vec2 step((placeOfPixel(width) - placeOfPixel(0)) / width);
  return {first.x, first.y, step.x, step.y};
}

bool differsOnlyInPlace(Scene scene, const Scene& earlier) {
  placeLike(scene, earlier);
  return keepsCounts(earlier, scene);
}

}  // namespace

Previewer::Previewer(double seconds, unsigned threads)
    : seconds_(seconds), threads_(threads), pixels_(4 * kLeastPixels) {}

Filtering Previewer::filteringFor(const Scene& scene, double maturity) const {
  Filtering filtering = filteringOf(scene);
  filtering.leavesPast = filters_ && maturity < 1;
  filtering.hasHeavyHits = filtering.leavesPast && isCloseView(scene);
  if (filters_) filtering.strength = std::max(filtering.strength, 1 - maturity);
  return filtering;
}

Filtering Previewer::filteringOfPreview(const Scene& scene) const {
  Filtering filtering = filteringFor(scene, 0);
  if (!filtering.leavesPast || !past_ || scene.title != sceneOfPast_.title || scene.mode != sceneOfPast_.mode)
    return filtering;
  filtering.past = past_;
  filtering.intoPast = mapBetween(scene, sceneOfPast_);
  filtering.trustsPast = differsOnlyInPlace(scene, sceneOfPast_);
  return filtering;
}

void Previewer::remember(Frame& frame) {
  if (!frame.past) return;
  past_ = std::move(frame.past);
  sceneOfPast_ = countedScene(frame.scene);
}

void Previewer::trace(Backend& backend, const Scene& scene, const Limits& limits, const std::stop_token& stop,
                      const std::function<void(Frame)>& show) {
  // A change of size blurs the past, so small ones are not made.
  const double wanted = std::max(1.0, std::sqrt(static_cast<double>(scene.image.pixels()) / pixels_));
  if (std::abs(std::log(wanted / shrink_)) > 0.08 || wanted == 1) shrink_ = std::round(8 * wanted) / 8;
  const Scene small = shrunkScene(scene, shrink_);
  const bool isClose = isCloseView(small, true);
  Pace& pace = paces_.at(isClose ? 1 : 0);
  const double traceSeconds = kTraceShare * seconds_;
  const std::optional<double> gpuRate = backend.leastGpuRate(small);
  const std::uint64_t paced =
      std::max({isClose ? kLeastCloseSamples : kLeastSamples, pace.amountFor(traceSeconds),
                static_cast<std::uint64_t>(gpuRate.value_or(0) * traceSeconds)});
  const PreviewOptions options{std::min(paced, limits.samples.value_or(paced)), filteringOfPreview(small)};

  // A GPU gets all of its samples at once, and is waited for once.
  const Stopwatch whole;
  const std::unique_ptr<Session> session = openSession(
      backend, {.scene = small,
                .limits = gpuRate ? Limits{.samples = options.samples} : Limits{limits.samples, traceSeconds},
                .threads = threads_,
                .priors = priors_,
                .preview = options,
                .stream = ++count_});
  // What time is left after two steps is too little for a third.
  session->run({traceSeconds, stop, [](const Progress& progress) { return progress.share < 0.85; }});
  if (stop.stop_requested()) {
    if (whole.seconds() <= 2 * traceSeconds) return;
    pace.record(options.samples / 4, whole.seconds());
    // The next can go on from as far down its ladder as a close view has come.
    learnFrom(*session);
    return;
  }
  const Stopwatch framing;
  Frame frame = frameOf(*session, small, options.filtering);
  frame.pixelsInEach = shrink_ * shrink_;
  frame.maturity = 0;
  frame.isFiltered = options.filtering.strength > 0;
  pace.record(frame.progress.samples, frame.progress.seconds);
  resize(frame, framing.seconds());
  remember(frame);
  if (!frame.isFiltered) frame = smoothed(std::move(frame), threads_);
  show(std::move(frame));
  learnFrom(*session);
}

// It needs a sample or so for each pixel to show anything, or fewer if earlier previews add theirs.
void Previewer::resize(const Frame& frame, double framingSeconds) {
  const auto pixels = static_cast<double>(frame.scene.image.pixels());
  // One slow frame is no trend. The first of a new size often is, for its fresh memory.
  const double rate = pixels / framingSeconds;
  const double affordable =
      std::min(std::max(rate, std::exchange(pixelsPerSecond_, rate)) * (1 - kTraceShare) * seconds_,
               static_cast<double>(frame.progress.samples * (frame.isFiltered ? 4 : 1)));
  pixels_ = std::max(kLeastPixels, std::pow(pixels_, 0.8) * std::pow(affordable, 0.2));
}

}  // namespace gb
