#include "develop/developer.h"

#include "base/explain.h"
#include "develop/escape_colors.h"
#include "film/grid.h"

namespace gb {

std::uint64_t developingBytes(const Scene& scene) {
  const bool copiesDensities = scene.tone.denoise > 0 || hasSpectrum(scene);
  const std::size_t floats = (copiesDensities ? countedSize(scene).pixels() * picturedLayersOf(scene) : 0) +
                             (supersampleOf(scene) > 1 ? scene.image.pixels() * layerCountOf(scene) : 0);
  return floats * sizeof(float) + std::max(denoisingBytes(scene), Finisher::bytesFor(scene));
}

DeviceFilm* Developer::deviceFilm(const Filtering& filtering) {
  DeviceFilm* onDevice = keeper_ != nullptr && !work_.merged ? keeper_->onDevice() : nullptr;
  return onDevice != nullptr && onDevice->canFilter(filtering) ? onDevice : nullptr;
}

const Layers& Developer::counted() {
  if (work_.escapes) return work_.escapes->centers;
  const Film* own = film();
  if (!work_.merged) return *own;
  if (own == nullptr || !own->isExposed()) return work_.merged->densities;
  return blend_.emplace(*work_.merged, *own, countedSamples());
}

const Layers& Developer::layers() {
  const auto side = static_cast<std::size_t>(supersampleOf(work_.scene));
  summed_.reset();
  return side == 1 ? counted() : summed_.emplace(summedSquares(counted(), work_.scene.image, side, threads_));
}

std::optional<double> Developer::noise() {
  const std::optional<double> fine = countedNoise();
  return fine ? std::optional(*fine / static_cast<double>(supersampleOf(work_.scene))) : std::nullopt;
}

std::optional<double> Developer::countedNoise() {
  const Timed timed("measuring noise");
  Effort own{countedSamples()};
  if (DeviceFilm* onDevice = keeper_ != nullptr ? keeper_->onDevice() : nullptr) {
    own.noise = onDevice->noise();
  } else if (const Film* onHost = film()) {
    own.noise = onHost->noise();
  }
  return work_.merged ? (work_.merged->effort + own).noise : own.noise;
}

Denoised Developer::denoised(const Filtering& filtering, const std::stop_token& stop) {
  const Layers& densities = counted();
  const bool isSpectrum = hasSpectrum(work_.scene);
  if (filtering.strength == 0) {
    const Timed timed("developing");
    return {isSpectrum ? withSum(densities, threads_) : Grid(densities)};
  }
  const Film* whole = work_.merged ? nullptr : film();
  const bool hasHalves = whole != nullptr && whole->hasHalves();
  const NoisyRows rows =
      hasHalves ? withItsNoise(*whole) : withShotNoise(densities, countedNoise(), isSpectrum);
  return denoise(isSpectrum ? withSum(rows) : rows, filtering, threads_, stop);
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
  if (look.tone.denoise > 0 || hasSpectrum(look)) return measured(filteringOf(look)).levels;
  DeviceFilm* onDevice = deviceFilm({});
  return onDevice != nullptr ? onDevice->measures({}).levels
                             : measureLevels(counted(), threads_, needsOnlyExtremes(look));
}

Picture Developer::picture(const Scene& look) {
  if (work_.escapes) return develop(look, *work_.escapes, threads_);
  if (look.tone.denoise == 0 && !hasSpectrum(look)) return develop(look, counted(), threads_);
  const Denoised filtered = denoised(filteringOf(look));
  return develop(look, filtered.densities, threads_, filtered.peaks);
}

std::optional<Picture> Developer::pictureOnDevice(const Scene& look, int depth) {
  const Timed timed("developing");
  DeviceFilm* onDevice = deviceFilm(filteringOf(look));
  return onDevice != nullptr ? std::optional(onDevice->picture(look, depth)) : std::nullopt;
}

}  // namespace gb
