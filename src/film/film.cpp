#include "film/film.h"

#include <algorithm>
#include <cmath>

namespace gb {
namespace {

constexpr std::size_t kMostWitnesses = std::size_t{1} << 23U;

// The even and the odd passes give two estimates of each pixel, whose difference has a known variance.
std::optional<double> noiseOf(const Histogram& histogram, PlaneSet planes) {
  const auto [evenExposure, oddExposure] = histogram.exposure();
  if (oddExposure <= evenExposure / 4) return std::nullopt;
  const HistogramShape& shape = histogram.shape();
  const CounterLayout layout = shape.layout();
  std::vector<const std::uint64_t*> summed;
  for (std::size_t plane = 0; plane < shape.planes; ++plane) {
    if ((planes >> plane & 1U) != 0) summed.push_back(&histogram.counters()[plane * planeCounters(layout)]);
  }
  const double balance = std::sqrt(oddExposure / evenExposure);
  double light = 0;
  double squares = 0;
  for (std::size_t pixel = 0; pixel < pixelCounters(layout); pixel += std::size_t{1} << layout.witnessShift) {
    std::uint64_t even = 0;
    std::uint64_t odd = 0;
    for (const std::uint64_t* counts : summed) {
      even += counts[pixel];
      odd += counts[counterOf(layout, static_cast<uint>(pixel), true)];
    }
    const double difference = static_cast<double>(even) * balance - static_cast<double>(odd) / balance;
    light += static_cast<double>(even + odd);
    squares += difference * difference;
  }
  if (light == 0) return std::nullopt;
  const double witnesses = std::ldexp(static_cast<double>(shape.columns() * shape.rows()), -static_cast<int>(layout.witnessShift));
  return std::sqrt(squares * witnesses) / light;
}

}  // namespace

void FilmShape::chooseWitnesses() {
  std::size_t pixels = 0;
  for (const HistogramShape& shape : histograms) pixels += shape.planes * pixelCounters(shape.layout());
  unsigned shift = 0;
  while (pixels >> shift > kMostWitnesses && shift < kBlockShift) ++shift;
  for (HistogramShape& shape : histograms) shape.witnessShift = shift;
}

std::uint64_t FilmShape::bytes() const {
  std::uint64_t total = 0;
  for (const HistogramShape& shape : histograms) total += shape.counters() * sizeof(std::uint64_t);
  return total;
}

Film::Film(const FilmShape& shape)
    : histograms_(shape.histograms.begin(), shape.histograms.end()), channels_(shape.channels) {}

void Film::readRow(std::size_t layer, std::size_t row, std::span<float> values) const {
  const ChannelSource& source = channels_.at(layer);
  histograms_[source.histogram].readRow(source.planes, row, values);
}

std::optional<double> Film::noise() const {
  std::optional<double> worst;
  for (const ChannelSource& source : channels_) {
    worst = std::max(worst, noiseOf(histograms_[source.histogram], source.planes));
  }
  return worst;
}

}  // namespace gb
