#include "film/film.h"

#include <algorithm>
#include <cmath>

#include "film/row_kernels.h"

namespace gb {
namespace {

constexpr std::size_t kMostHalfBufferCounters = std::size_t{1} << 23U;

// Taking every other point spoils some of the even spreading, so the difference overstates the variance: 2.2
// times for orbits that move smoothly with c, and not at all for chaotic ones. Neighbouring pixels tell the
// mixture: smooth orbits give one pixel the point that the next lacks, and long ones light both. Fitted to
// the spread between seeds.
double overstatement(double neighbourCorrelation, Halves halves) {
  if (halves == Halves::kIndependent) return 1;
  const double uncorrelated = halves == Halves::kInterleavedAndSmooth ? 1.35 : 1;
  if (neighbourCorrelation < 0)
    return std::lerp(uncorrelated, 2.2, std::min(1.0, neighbourCorrelation / -0.2));
  return std::lerp(uncorrelated, 1.0, std::min(1.0, neighbourCorrelation / 0.5));
}

}  // namespace

std::vector<ChannelSource> spectrumSources() {
  std::vector<ChannelSource> sources(kSpectrumLayers);
  for (std::size_t layer = 0; layer < sources.size(); ++layer) sources[layer] = {0, 1U << layer};
  return sources;
}

std::vector<ChannelSource> FilmShape::picturedSources() const {
  std::vector<ChannelSource> sources = channels;
  if (isSpectrum()) sources.insert(sources.begin(), {0, (1U << sources.size()) - 1});
  return sources;
}

void FilmShape::sizeHalfBuffers() {
  std::size_t pixels = 0;
  for (const HistogramShape& shape : histograms) pixels += shape.planes * pixelCounters(shape.layout());
  unsigned shift = 0;
  while (pixels >> shift > kMostHalfBufferCounters && shift + 1 < kBlockShift) ++shift;
  for (HistogramShape& shape : histograms) shape.halfBufferShift = shift;
}

std::uint64_t FilmShape::bytes() const {
  std::uint64_t total = 0;
  for (const HistogramShape& shape : histograms) total += shape.counters() * sizeof(std::uint64_t);
  return total;
}

Film::Film(const FilmShape& shape)
    : shape_(shape), histograms_(shape.histograms.begin(), shape.histograms.end()) {}

ChannelReader Film::reader(std::size_t layer) const {
  const ChannelSource& source = shape_.channels.at(layer);
  return histograms_[source.histogram].reader(source.planes);
}

void Film::readRow(std::size_t layer, std::size_t row, std::span<float> values) const {
  readFilmRow(reader(layer), static_cast<uint>(row), values.data(), nullptr);
}

void Film::readWithNoise(std::size_t layer, std::size_t row, std::span<float> values,
                         std::span<float> noise) const {
  readFilmRow(reader(layer), static_cast<uint>(row), values.data(), noise.data());
}

std::optional<double> FilmShape::noiseOf(std::span<const NoiseSums> sums) const {
  std::optional<double> worst;
  for (std::size_t channel = 0; channel < (isSpectrum() ? 1 : channels.size()); ++channel) {
    const auto [light, squares, products] = sums[channel];
    if (light == 0) continue;
    const HistogramShape& shape = histograms[channels[channel].histogram];
    const double measured = std::ldexp(static_cast<double>(shape.columns() * shape.rows()),
                                       -static_cast<int>(shape.halfBufferShift));
    const double variance = squares == 0 ? 0 : squares / overstatement(products / squares, shape.halves);
    worst = std::max(worst.value_or(0), std::sqrt(variance * measured) / light);
  }
  return worst;
}

bool Film::isExposed() const {
  return std::ranges::any_of(histograms_,
                             [](const Histogram& histogram) { return histogram.sampleWeights()[0] > 0; });
}

std::optional<double> Film::noise() const {
  std::vector<NoiseSums> sums;
  for (const ChannelSource& source : shape_.picturedSources()) {
    const ChannelReader reader = histograms_[source.histogram].reader(source.planes);
    NoiseSums own{};
    for (std::uint64_t pair = 0; reader.evenWeight > 0 && pair < halfBufferPairs(reader); ++pair)
      addHalfBufferPair(reader, pair, own);
    sums.push_back(own);
    if (shape_.isSpectrum()) break;
  }
  return shape_.noiseOf(sums);
}

}  // namespace gb
