#include "film/film.h"

#include <algorithm>
#include <cmath>

namespace gb {
namespace {

constexpr std::size_t kMostWitnesses = std::size_t{1} << 23U;

// Taking every other point spoils some of the even spreading, so the difference overstates the variance: 2.3
// times for orbits that move smoothly with c, and not at all for chaotic ones. Neighbouring pixels tell the
// mixture: smooth orbits give one pixel the point that the next lacks, and long ones light both. Fitted to
// the spread between seeds.
double overstatement(double neighbourCorrelation, bool mostlySmooth) {
  const double uncorrelated = mostlySmooth ? 1.5 : 1;
  if (neighbourCorrelation < 0)
    return std::lerp(uncorrelated, 2.3, std::min(1.0, neighbourCorrelation / -0.2));
  return std::lerp(uncorrelated, 1.0, std::min(1.0, neighbourCorrelation / 0.5));
}

// The even and the odd passes give two estimates of each pixel, whose difference has a known variance.
std::optional<double> noiseOf(const Histogram& histogram, PlaneSet planes) {
  const auto [evenExposure, oddExposure] = histogram.exposure();
  if (oddExposure <= evenExposure / 4) return std::nullopt;
  const ChannelReader reader = histogram.reader(planes);
  const double balance = std::sqrt(oddExposure / evenExposure);
  double light = 0;
  const auto differenceAt = [&](std::size_t pixel) {
    const auto even = static_cast<double>(sumOfPlanes(reader, pixel));
    const auto odd =
        static_cast<double>(sumOfPlanes(reader, counterOf(reader.layout, static_cast<uint>(pixel), true)));
    light += even + odd;
    return even * balance - odd * (1 / balance);
  };
  double squares = 0;
  double products = 0;
  for (std::size_t pixel = 0; pixel < pixelCounters(reader.layout);
       pixel += std::size_t{2} << reader.layout.witnessShift) {
    const double first = differenceAt(pixel);
    const double second = differenceAt(pixel + 1);
    squares += first * first + second * second;
    products += 2 * first * second;
  }
  if (light == 0) return std::nullopt;
  if (squares == 0) return 0;
  const HistogramShape& shape = histogram.shape();
  const double witnesses =
      std::ldexp(static_cast<double>(shape.columns() * shape.rows()), -static_cast<int>(shape.witnessShift));
  return std::sqrt(squares / overstatement(products / squares, shape.mostlySmooth) * witnesses) / light;
}

}  // namespace

void FilmShape::chooseWitnesses() {
  std::size_t pixels = 0;
  for (const HistogramShape& shape : histograms) pixels += shape.planes * pixelCounters(shape.layout());
  unsigned shift = 0;
  while (pixels >> shift > kMostWitnesses && shift + 1 < kBlockShift) ++shift;
  for (HistogramShape& shape : histograms) shape.witnessShift = shift;
}

std::uint64_t FilmShape::bytes() const {
  std::uint64_t total = 0;
  for (const HistogramShape& shape : histograms) total += shape.counters() * sizeof(std::uint64_t);
  return total;
}

Film::Film(const FilmShape& shape)
    : shape_(shape), histograms_(shape.histograms.begin(), shape.histograms.end()) {}

void Film::readRow(std::size_t layer, std::size_t row, std::span<float> values) const {
  const ChannelSource& source = shape_.channels.at(layer);
  const ChannelReader reader = histograms_[source.histogram].reader(source.planes);
  const uint mirrored = reader.foldsColumns ? reader.width / 2 : 0;
  for (uint column = mirrored; column < reader.width; ++column)
    values[column] = densityAt(reader, static_cast<uint>(row), column);
  std::copy_n(values.rbegin(), mirrored, values.begin());
}

std::optional<double> Film::noise() const {
  std::optional<double> worst;
  for (const ChannelSource& source : shape_.channels) {
    worst = std::max(worst, noiseOf(histograms_[source.histogram], source.planes));
  }
  return worst;
}

}  // namespace gb
