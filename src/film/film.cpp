#include "film/film.h"

#include <algorithm>
#include <cmath>

namespace gb {
namespace {

constexpr std::size_t kMostWitnesses = std::size_t{1} << 23U;

// Taking every other point spoils some of the even spreading, so the difference overstates the variance: 2.2
// times for orbits that move smoothly with c, and not at all for chaotic ones. Neighbouring pixels tell the
// mixture: smooth orbits give one pixel the point that the next lacks, and long ones light both. Fitted to
// the spread between seeds.
double overstatement(double neighbourCorrelation, bool mostlySmooth) {
  const double uncorrelated = mostlySmooth ? 1.35 : 1;
  if (neighbourCorrelation < 0)
    return std::lerp(uncorrelated, 2.2, std::min(1.0, neighbourCorrelation / -0.2));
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

void addRun(const ChannelReader& reader, uint firstPixel, std::span<std::uint64_t> counts) {
  const CounterLayout layout = reader.layout;
  const uint tileShift = reader.tileShift;
  const std::uint64_t* plane = reader.counters;
  for (uint planes = reader.planes; planes != 0; planes >>= 1U, plane += planeCounters(layout)) {
    if ((planes & 1U) == 0) continue;
    if (layout.witnessShift == 0 && tileShift == 0) {
      const std::uint64_t* even = plane + firstPixel;
      const std::uint64_t* odd = plane + counterOf(layout, firstPixel, true);
      for (std::size_t index = 0; index < counts.size(); ++index) counts[index] += even[index] + odd[index];
      continue;
    }
    for (uint index = 0; index < counts.size(); ++index) {
      const uint pixel = firstPixel + (index << tileShift);
      counts[index] += plane[pixel] + (hasWitness(layout, pixel) ? plane[counterOf(layout, pixel, true)] : 0);
    }
  }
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
  // densityAt(), a plane and a run of pixels at a time.
  constexpr uint kRun = 512;
  for (uint column = mirrored; column < reader.width; column += kRun) {
    std::array<std::uint64_t, kRun> counts{};
    const uint length = std::min(kRun, reader.width - column);
    addRun(reader,
           pixelIndex(reader.rowStride, reader.tileShift, storedRow(reader, static_cast<uint>(row)),
                      column - mirrored),
           std::span(counts).first(length));
    const double perCount = densityPerCount(reader, static_cast<uint>(row), reader.width);
    for (uint index = 0; index < length; ++index)
      values[column + index] = static_cast<float>(static_cast<double>(counts[index]) * perCount);
  }
  values[mirrored] = densityAt(reader, static_cast<uint>(row), mirrored);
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
