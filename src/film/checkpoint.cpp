#include "film/checkpoint.h"

#include <fmt/format.h>

#include <algorithm>

#include "base/error.h"
#include "film/memory.h"
#include "scene/parameters.h"

namespace gb {
namespace {

EscapeMap affordableMap(const Scene& scene) {
  // A map and the picture. Supersampling adds the sums, and at times a second map in the picture's place.
  const std::size_t ofAngles = needsAngles(scene) ? sizeof(float) : 0;
  requireMemory(scene.image.pixels() * (scene.escapeTime.supersample > 1 ? 29 + 2 * ofAngles : 17 + ofAngles),
                scene.image);
  return EscapeMap(scene);
}

void respell(Formula& formula, const Formula& like) {
  if (formula != like && formula.meansTheSameAs(like)) formula = like;
}

}  // namespace

EscapeWork::EscapeWork(const Scene& scene) : centers(affordableMap(scene)) {
  if (scene.escapeTime.supersample > 1) sums = PageArray<Rgb>(scene.image.pixels());
}

// An even grid has no point at the centre, which is traced all the same.
std::size_t sweepCount(const Scene& scene) {
  const auto side = static_cast<std::size_t>(scene.escapeTime.supersample);
  return side * side + 1 - side % 2;
}

Scene Checkpoint::repeatingScene() const {
  Scene repeating = scene;
  if (!escapes)
    repeating.sampling.samples =
        static_cast<std::int64_t>(std::max<std::uint64_t>(mergedSamples() + counts.samples, 1));
  return repeating;
}

Checkpoint Checkpoint::fork() const {
  Checkpoint copy = *this;
  if (merged) {
    copy.merged = std::make_shared<MergedFilm>(scene);
    std::ranges::copy(merged->densities.values(), copy.merged->densities.values().begin());
    copy.merged->effort = merged->effort;
  }
  copy.counts = counts.copy();
  return copy;
}

void Checkpoint::settle() {
  if (!counts.film) return;
  if (!merged) merged = std::make_shared<MergedFilm>(scene);
  merged->add(counts);
  counts = {};
  ++stream;
}

void Checkpoint::merge(Checkpoint other) {
  other.scene.sampling.seed = scene.sampling.seed;
  if (const std::optional<std::string> key = spoilingKey(scene, other.scene))
    throw InputError("this differs from the first checkpoint, so they are of different scenes",
                     {.key = *key});
  if (escapes) throw InputError("an escape-time picture has no samples to add up");
  if (const auto held = std::ranges::find_first_of(other.seeds, seeds); held != other.seeds.end()) {
    throw InputError(fmt::format(
        "the samples of seed {} are in an earlier checkpoint already; give each run its own --seed", *held));
  }
  if (mergedSamples() + counts.samples + other.mergedSamples() + other.counts.samples > kMostSamples)
    throw InputError("together they have more than the limit of 1e18 samples");
  settle();
  if (other.merged) merged->add(other.merged->densities, other.merged->effort);
  if (other.counts.film) merged->add(other.counts);
  seeds.insert(seeds.end(), other.seeds.begin(), other.seeds.end());
  std::ranges::sort(seeds);
  noiseWatch = {};
  unmet = {};
  scene = repeatingScene();
}

std::optional<std::string> spoilingKey(const Scene& traced, Scene wanted) {
  if (traced.mode != wanted.mode) return "mode";
  respell(wanted.orbit.formula, traced.orbit.formula);
  respell(wanted.orbit.start, traced.orbit.start);
  // Digits that no back end looks at may differ.
  if (!isDeep(wanted)) {
    if (wanted.view.center.rounded() == traced.view.center.rounded()) wanted.view.center = traced.view.center;
    if (wanted.view.span.rounded() == traced.view.span.rounded()) wanted.view.span = traced.view.span;
  }
  // What the mode ignores may differ.
  const bool escapeTime = traced.mode == Mode::kEscapeTime;
  if (escapeTime) {
    const Precision precision = wanted.sampling.precision;
    wanted.sampling = traced.sampling;
    wanted.sampling.precision = precision;
    wanted.channels = traced.channels;
    wanted.view.tilt = traced.view.tilt;
    wanted.orbit.skip = traced.orbit.skip;
    wanted.print = traced.print;
    wanted.spectrum = traced.spectrum;
    wanted.tone.haze = traced.tone.haze;
  } else {
    wanted.escapeTime = traced.escapeTime;
    if (!hasSpectrum(traced)) wanted.spectrum.range = traced.spectrum.range;
  }
  if (std::optional<std::string> key = firstDifference(traced, wanted, Effect::kCounts)) return key;
  if (needsAngles(wanted) && !needsAngles(traced)) return "escape_time.coloring";
  // Supersampling keeps only the sums of its colours.
  return escapeTime && traced.escapeTime.supersample > 1 ? firstDifference(traced, wanted, Effect::kColors)
                                                         : std::nullopt;
}

void requireCountsKept(const Scene& traced, const Scene& wanted) {
  if (const std::optional<std::string> key = spoilingKey(traced, wanted)) {
    throw InputError(
        "changing this would spoil the checkpoint's counts; 'greenbrot scene' prints its scene, to start afresh from",
        {.key = *key});
  }
}

}  // namespace gb
