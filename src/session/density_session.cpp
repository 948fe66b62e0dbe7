#include "session/density_session.h"

#include <cmath>
#include <utility>

#include "base/error.h"
#include "base/stopwatch.h"
#include "film/memory.h"

namespace gb {
namespace {

constexpr std::uint64_t kFirstStep = 4096;
constexpr std::uint64_t kFirstNoiseCheck = 1U << 18U;

constexpr std::uint64_t kLeastStep = 256;

// A step ends by waiting for its longest orbit, so it must take longer, or steps would shrink for ever.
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

// The CPU tries a part of a preview first, since the scene may have become much slower. Long orbits begin
// with few, so that a short time counts some.
std::uint64_t firstStepOf(const SessionSetup& setup, const Backend& backend, bool hasLongOrbits) {
  if (hasLongOrbits) return 1;
  const std::uint64_t expected = setup.preview ? setup.preview->samples : 0;
  return std::max(kFirstStep, backend.leastGpuRate(setup.scene) ? expected : expected / 3);
}

// The noise or time that an interrupted render was heading for. Otherwise the scene's samples are the limit.
Limits unmetLimitsOf(const Checkpoint& work) {
  Limits limits{.seconds = work.unmet.seconds, .noise = work.unmet.noise};
  const auto aim = static_cast<std::uint64_t>(work.scene.sampling.samples);
  if (aim > std::max<std::uint64_t>(work.mergedSamples() + work.counts.samples, 1)) limits.samples = aim;
  return limits;
}

}  // namespace

DensitySession::DensitySession(Backend& backend, Checkpoint start, const SessionSetup& setup)
    : Session(std::move(start), setup.threads),
      backend_(backend),
      setup_(setup),
      undoBytes_(setup.preview ? 0 : UndoPoint::bytesFor(work_.scene)),
      pace_(firstStepOf(setup, backend, undoBytes_ > 0), backend.leastGpuRate(work_.scene).value_or(0)) {
  progress_.earlierSamples = samples();
  setLimits(setup.limits == Limits{} ? unmetLimitsOf(work_) : setup.limits);
  // Recolouring needs no tracer. A new render finds out at once whether its film fits.
  if (!isDone()) startTracer();
}

void DensitySession::startTracer() {
  const Scene counted = countedScene(work_.scene);
  std::vector<Scene> moments(setup_.moments.size());
  std::ranges::transform(setup_.moments, moments.begin(), countedScene);
  if (work_.counts.film && !backend_.canContinue(counted, work_.counts)) work_.settle();
  const std::uint64_t otherBytes = (work_.merged ? work_.merged->densities.values().size_bytes() : 0) +
                                   std::max(undoBytes_, developingBytes(work_.scene));
  if (work_.counts.film) requireRoomBeside(work_.counts.film->shape(), otherBytes);
  tracer_ = backend_.startWith(counted, {.priors = setup_.priors,
                                         .moments = moments,
                                         .stream = work_.stream,
                                         .counts = work_.counts,
                                         .otherBytes = otherBytes,
                                         .preview = setup_.preview,
                                         .cutsAfter = cutsAfter()});
  work_.counts = {};
  developer().follow(tracer_.get());
  if (undoBytes_ > 0) undoPoint_.emplace(*tracer_, undoBytes_);
}

std::optional<double> DensitySession::cutsAfter() const {
  if (undoBytes_ == 0) return std::nullopt;
  return limits_.seconds.value_or(INFINITY) - progress_.seconds;
}

void DensitySession::undoStep() {
  if (!undoPoint_) return;
  developer().follow(nullptr);
  tracer_.reset();
  work_.counts = undoPoint_->take();
  // Even a render with no samples has a film.
  if (!work_.counts.film && !work_.merged) startTracer();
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

bool DensitySession::step(double seconds, const std::stop_token& stop) {
  if (!tracer_) startTracer();
  seconds = std::max(seconds, leastStepSeconds(work_.scene));
  if (limits_.seconds) seconds = std::min(seconds, *limits_.seconds - progress_.seconds);
  const Stopwatch stopwatch;
  if (undoPoint_) undoPoint_->follow(*tracer_, seconds);
  const Stopwatch tracing;
  const std::uint64_t before = samples();
  const std::uint64_t paced = before + std::max(std::min(kLeastStep, before), pace_.amountFor(seconds));
  std::uint64_t target = std::min(paced, limits_.samples.value_or(mostSamples(work_.scene)));
  if (limits_.noise) target = std::min(target, work_.noiseWatch.nextCheck);
  tracer_->traceUpTo(std::max(target, before) - work_.mergedSamples(), stop);
  const bool isWhole = samples() >= target;
  if (!isWhole) undoStep();
  if (isWhole && target == paced) pace_.record(target - before, tracing.seconds());
  if (isWhole && limits_.noise && target == work_.noiseWatch.nextCheck) checkNoise();
  progress_.seconds += stopwatch.seconds();
  return isWhole;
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
  now.unmet = {};
  if (!isDone()) now.unmet.noise = limits_.noise;
  if (!isDone() && limits_.seconds) now.unmet.seconds = *limits_.seconds - progress_.seconds;
  return now;
}

}  // namespace gb
