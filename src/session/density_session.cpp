#include "session/density_session.h"

#include <cmath>
#include <utility>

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

// The CPU tries a part of a preview first, since the scene may have become much slower.
std::uint64_t firstStepOf(const SessionSetup& setup, const Backend& backend) {
  const std::uint64_t expected = setup.preview ? setup.preview->samples : 0;
  return std::max(kFirstStep, backend.leastGpuRate(setup.scene) ? expected : expected / 3);
}

}  // namespace

DensitySession::DensitySession(Backend& backend, Checkpoint start, const SessionSetup& setup)
    : Session(std::move(start), setup.threads),
      backend_(backend),
      setup_(setup),
      pace_(firstStepOf(setup, backend), backend.leastGpuRate(work_.scene).value_or(0)) {
  progress_.earlierSamples = samples();
  setLimits(setup.limits);
  // Recolouring needs no tracer. A new render finds out at once whether its film fits.
  if (!isDone()) startTracer();
}

void DensitySession::startTracer() {
  if (work_.counts.film && !backend_.canContinue(work_.scene, work_.counts)) work_.settle();
  tracer_ = backend_.startWith(
      work_.scene, {.priors = setup_.priors,
                    .moments = setup_.moments,
                    .stream = work_.stream,
                    .counts = work_.counts,
                    .otherBytes = work_.merged ? work_.merged->densities.values().size_bytes() : 0,
                    .preview = setup_.preview});
  work_.counts = {};
  developer().follow(*tracer_);
}

void DensitySession::setLimits(const Limits& limits) {
  limits_ = limits.orSamplesOf(work_.scene);
  if (limits_.samples > mostSamples(work_.scene)) {
    throw InputError("in anti mode, samples times iterations has a limit of 1e17",
                     {.key = "sampling.samples"});
  }
  if (!limits.noise) return;
  if (*limits.noise != work_.noiseWatch.limit)
    work_.noiseWatch = {.limit = *limits.noise, .nextCheck = kFirstNoiseCheck};
  if (samples() >= work_.noiseWatch.nextCheck) checkNoise();
}

void DensitySession::step(double seconds, const std::stop_token& stop) {
  if (!tracer_) startTracer();
  const Stopwatch stopwatch;
  seconds = std::max(seconds, leastStepSeconds(work_.scene));
  if (limits_.seconds) seconds = std::min(seconds, *limits_.seconds - progress_.seconds);
  const std::uint64_t before = samples();
  const std::uint64_t paced = before + std::max(kLeastStep, pace_.amountFor(seconds));
  std::uint64_t target = std::min(paced, limits_.samples.value_or(mostSamples(work_.scene)));
  if (limits_.noise) target = std::min(target, work_.noiseWatch.nextCheck);
  tracer_->traceUpTo(std::max(target, before) - work_.mergedSamples(), stop);
  if (target == paced) pace_.record(target - before, stopwatch.seconds());
  if (limits_.noise && target == work_.noiseWatch.nextCheck) checkNoise();
  progress_.seconds += stopwatch.seconds();
}

void DensitySession::checkNoise() {
  measureNoise();
  NoiseWatch& watch = work_.noiseWatch;
  double growth = 2;
  if (progress_.noise) {
    const double excess = *progress_.noise / watch.limit;
    watch.isReached = excess <= 1;
    // Noise never falls faster than 1 / samples, so this does not step far past the limit.
    growth = std::clamp(excess, 1.05, 2.0);
  } else {
    // A picture that stays empty has no noise to wait for.
    watch.isReached =
        std::cmp_greater_equal(samples(), std::max(work_.scene.sampling.samples, Sampling{}.samples));
  }
  watch.nextCheck =
      std::max(samples() + 1, static_cast<std::uint64_t>(static_cast<double>(samples()) * growth));
}

bool DensitySession::isDone() const {
  return samples() >= limits_.samples.value_or(mostSamples(work_.scene)) ||
         (limits_.noise && work_.noiseWatch.isReached) ||
         (limits_.seconds && progress_.seconds >= *limits_.seconds);
}

Progress DensitySession::progress() const {
  Progress now = progress_;
  now.samples = samples();
  now.earlierSamples = std::min(now.earlierSamples, now.samples);
  if (limits_.samples > now.earlierSamples) {
    now.share = static_cast<double>(now.samples - now.earlierSamples) /
                static_cast<double>(limits_.samples.value_or(0) - now.earlierSamples);
  }
  if (limits_.seconds) now.share = std::max(now.share, now.seconds / *limits_.seconds);
  if (limits_.noise && now.noise) now.share = std::max(now.share, std::pow(*limits_.noise / *now.noise, 2));
  now.share = isDone() ? 1 : std::min(now.share, 1.0);
  return now;
}

Checkpoint DensitySession::checkpoint() {
  Checkpoint now = work_;
  if (tracer_) now.counts = tracer_->counts();
  now.scene = now.repeatingScene();
  if (limits_.samples && !isDone()) now.scene.sampling.samples = static_cast<std::int64_t>(*limits_.samples);
  return now;
}

}  // namespace gb
