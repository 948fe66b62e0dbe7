#include "render/density_render.h"

#include <cmath>

#include "base/error.h"
#include "base/stopwatch.h"

namespace gb {
namespace {

constexpr std::uint64_t kFirstStep = 4096;
constexpr std::uint64_t kFirstNoiseCheck = 1U << 18U;

constexpr std::uint64_t kLeastStep = 256;

std::int64_t longestLimit(const Scene& scene) {
  return std::ranges::max(scene.channels, {}, &Channel::maxIterations).maxIterations;
}

// Each step ends by waiting for its longest orbit. Steps must be longer than that, or they would shrink for
// ever.
double leastStepSeconds(const Scene& scene) {
  constexpr double kSecondsPerIteration = 2e-7;
  constexpr double kLongestWait = 10;

  return std::min(kLongestWait, kSecondsPerIteration * static_cast<double>(longestLimit(scene)));
}

// In anti mode every step of every orbit can land in one pixel, and a cycle makes that quick. This keeps its
// counter well within 64 bits.
std::uint64_t mostSamples(const Scene& scene) {
  constexpr std::int64_t kMostPoints = 100'000'000'000'000'000;
  return static_cast<std::uint64_t>(scene.mode == Mode::kAntiBuddhabrot ? kMostPoints / longestLimit(scene)
                                                                        : kMostSamples);
}

}  // namespace

DensityRender::DensityRender(std::unique_ptr<Tracer> tracer, Scene scene, const Limits& limits)
    : tracer_(std::move(tracer)),
      scene_(std::move(scene)),
      pace_(kFirstStep),
      nextNoiseCheck_(kFirstNoiseCheck) {
  setLimits(limits);
}

void DensityRender::setLimits(const Limits& limits) {
  if (limits.noise != limits_.noise) {
    noiseLimitReached_ = false;
    nextNoiseCheck_ = std::max(nextNoiseCheck_, tracer_->samples() + 1);
  }
  limits_ = limits;
  if (!limits.samples && !limits.seconds && !limits.noise)
    limits_.samples = static_cast<std::uint64_t>(scene_.sampling.samples);
  if (limits_.samples > mostSamples(scene_)) {
    throw InputError("in anti mode, samples times iterations has a limit of 1e17",
                     {.key = "sampling.samples"});
  }
}

void DensityRender::step(double seconds, const std::stop_token& stop) {
  const Stopwatch stopwatch;
  seconds = std::max(seconds, leastStepSeconds(scene_));
  if (limits_.seconds) seconds = std::min(seconds, *limits_.seconds - progress_.seconds);
  const std::uint64_t before = tracer_->samples();
  const std::uint64_t paced = before + std::max(kLeastStep, pace_.amountFor(seconds));
  std::uint64_t target = std::min(paced, limits_.samples.value_or(mostSamples(scene_)));
  if (limits_.noise) target = std::min(target, nextNoiseCheck_);

  tracer_->traceUpTo(target, stop);
  if (target == paced) pace_.record(target - before, stopwatch.seconds());
  if (limits_.noise && target == nextNoiseCheck_) checkNoise();
  progress_.seconds += stopwatch.seconds();
}

void DensityRender::checkNoise() {
  measureNoise();
  const auto samples = static_cast<double>(tracer_->samples());
  double growth = 2;
  if (progress_.noise) {
    const double excess = *progress_.noise / limits_.noise.value_or(1);
    noiseLimitReached_ = excess <= 1;
    // Noise never falls faster than 1 / samples, so this does not step far past the limit.
    growth = std::clamp(excess, 1.05, 2.0);
  } else {
    // A picture that stays empty has no noise to wait for.
    noiseLimitReached_ =
        samples >= static_cast<double>(std::max(scene_.sampling.samples, Sampling{}.samples));
  }
  nextNoiseCheck_ = static_cast<std::uint64_t>(samples * growth);
}

bool DensityRender::isDone() const {
  return tracer_->samples() >= limits_.samples.value_or(mostSamples(scene_)) || noiseLimitReached_ ||
         (limits_.seconds && progress_.seconds >= *limits_.seconds);
}

Progress DensityRender::progress() const {
  Progress now = progress_;
  now.samples = tracer_->samples();
  if (limits_.samples) now.share = static_cast<double>(now.samples) / static_cast<double>(*limits_.samples);
  if (limits_.seconds) now.share = std::max(now.share, now.seconds / *limits_.seconds);
  if (limits_.noise && now.noise) now.share = std::max(now.share, std::pow(*limits_.noise / *now.noise, 2));
  now.share = isDone() ? 1 : std::min(now.share, 1.0);
  return now;
}

void DensityRender::measureNoise() { progress_.noise = film().noise(); }

const Film& DensityRender::film() { return finished_ ? *finished_ : tracer_->film(); }

void DensityRender::finish() {
  if (!finished_) finished_ = tracer_->finish();
}

Scene DensityRender::repeatingScene() const {
  Scene scene = scene_;
  scene.sampling.samples = static_cast<std::int64_t>(std::max<std::uint64_t>(tracer_->samples(), 1));
  return scene;
}

}  // namespace gb
