#include "film/counts.h"

#include <cmath>

#include "film/memory.h"

namespace gb {
namespace {

Grid affordableGrid(ImageSize size, std::size_t channels) {
  requireMemory(size.pixels() * (channels * sizeof(float) + kPictureBytes), size);
  return {size, channels};
}

}  // namespace

Counts Counts::copy() const {
  if (!film) return *this;
  const FilmShape& shape = film->shape();
  Counts own{allocateFilm(shape, shape.bytes()), samples, samplerState};
  for (std::size_t index = 0; index < shape.histograms.size(); ++index) {
    std::ranges::copy(film->histogram(index).counters(), own.film->histogram(index).counters().begin());
    own.film->histogram(index).setSampleWeights(film->histogram(index).sampleWeights());
  }
  return own;
}

Effort operator+(const Effort& a, const Effort& b) {
  Effort sum{a.samples + b.samples};
  // A part whose noise is not known is taken to be as good, sample for sample, as the other.
  double variance = 0;
  double known = 0;
  for (const Effort& part : {a, b}) {
    if (!part.noise) continue;
    variance += std::pow(*part.noise * static_cast<double>(part.samples), 2);
    known += static_cast<double>(part.samples);
  }
  if (known > 0) sum.noise = std::sqrt(variance / known / static_cast<double>(sum.samples));
  return sum;
}

MergedFilm::MergedFilm(const Scene& scene)
    : densities(affordableGrid(countedSize(scene), layerCountOf(scene))) {}

void MergedFilm::add(const Layers& run, const Effort& ofRun) {
  const Blend blend(*this, run, ofRun.samples);
  std::vector<float> values(run.size().columns());
  for (std::size_t layer = 0; layer < run.layerCount(); ++layer) {
    for (std::size_t row = 0; row < run.size().rows(); ++row) {
      blend.readRow(layer, row, values);
      std::ranges::copy(values, densities.layer(layer).subspan(row * values.size()).begin());
    }
  }
  effort = effort + ofRun;
}

void MergedFilm::add(const Counts& run) {
  const Effort ofRun{run.samples, run.film->noise()};
  if (run.film->isExposed()) return add(*run.film, ofRun);
  effort = effort + ofRun;
}

Blend::Blend(const MergedFilm& merged, const Layers& run, std::uint64_t samplesOfRun)
    : merged_(merged.densities),
      run_(run),
      shareOfRun_(static_cast<double>(samplesOfRun) /
                  static_cast<double>(std::max<std::uint64_t>(merged.effort.samples + samplesOfRun, 1))) {}

void Blend::readRow(std::size_t layer, std::size_t row, std::span<float> values) const {
  run_.readRow(layer, row, values);
  const std::span<const float> earlier = merged_.layer(layer).subspan(row * values.size());
  for (std::size_t column = 0; column < values.size(); ++column)
    values[column] = static_cast<float>(shareOfRun_ * double{values[column]} +
                                        (1 - shareOfRun_) * double{earlier[column]});
}

}  // namespace gb
