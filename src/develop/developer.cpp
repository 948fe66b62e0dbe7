#include "develop/developer.h"

#include "base/explain.h"
#include "develop/escape_colors.h"

namespace gb {

DeviceFilm* Developer::deviceFilm(const Filtering& filtering) {
  DeviceFilm* onDevice = keeper_ != nullptr && !work_.merged ? keeper_->onDevice() : nullptr;
  return onDevice != nullptr && onDevice->canFilter(filtering) ? onDevice : nullptr;
}

const Layers& Developer::layers() {
  if (work_.escapes) return work_.escapes->centers;
  const Film* counted = film();
  if (!work_.merged) return *counted;
  if (counted == nullptr || !counted->isExposed()) return work_.merged->densities;
  return blend_.emplace(*work_.merged, *counted, countedSamples());
}

std::optional<double> Developer::noise() {
  const Timed timed("measuring noise");
  Effort own{countedSamples()};
  if (DeviceFilm* onDevice = keeper_ != nullptr ? keeper_->onDevice() : nullptr) {
    own.noise = onDevice->noise();
  } else if (const Film* counted = film()) {
    own.noise = counted->noise();
  }
  return work_.merged ? (work_.merged->effort + own).noise : own.noise;
}

Denoised Developer::denoised(const Filtering& filtering, const std::stop_token& stop) {
  const Layers& densities = layers();
  if (filtering.strength == 0) return {Grid(densities)};
  const Film* whole = work_.merged ? nullptr : film();
  const bool hasHalves = whole != nullptr && whole->hasHalves();
  return denoise(hasHalves ? withItsNoise(*whole) : withShotNoise(densities, noise()), filtering, threads_,
                 stop);
}

MeasuredDensities Developer::measured(const Filtering& filtering, const std::stop_token& stop) {
  if (DeviceFilm* onDevice = deviceFilm(filtering)) {
    const FilmMeasures& measures = onDevice->measures(filtering);
    if (!measures.frame->canBeLinked())
      return {.onHost = measures.frame->download(), .levels = measures.levels, .past = measures.past};
    return {.onDevice = measures.frame, .levels = measures.levels, .past = measures.past};
  }
  auto [densities, past, peaks] = denoised(filtering, stop);
  if (stop.stop_requested()) return {};
  std::vector<Levels> levels = measureLevels(densities, threads_, false, peaks);
  return {.onHost = std::move(densities), .levels = std::move(levels), .past = past};
}

std::vector<Levels> Developer::levels(const Scene& look) {
  if (look.tone.denoise > 0) return measured(filteringOf(look)).levels;
  DeviceFilm* onDevice = deviceFilm({});
  return onDevice != nullptr ? onDevice->measures({}).levels
                             : measureLevels(layers(), threads_, look.tone.curve == Curve::kLogCounts);
}

Picture Developer::picture(const Scene& look) {
  if (work_.escapes) return develop(look, *work_.escapes, threads_);
  if (look.tone.denoise == 0) return develop(look, layers(), threads_);
  const Denoised filtered = denoised(filteringOf(look));
  return develop(look, filtered.densities, threads_, filtered.peaks);
}

std::optional<Picture> Developer::pictureOnDevice(const Scene& look, int depth) {
  const Timed timed("developing");
  DeviceFilm* onDevice = deviceFilm(filteringOf(look));
  return onDevice != nullptr ? std::optional(onDevice->picture(look, depth)) : std::nullopt;
}

}  // namespace gb
