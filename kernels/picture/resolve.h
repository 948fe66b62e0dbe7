// From a histogram's counters to a channel's densities, on the host and in CUDA kernels.
#pragma once

#include "kernels/orbit/counters.h"
#include "kernels/picture/tone.h"

namespace gb {

struct ChannelReader {
  const std::uint64_t* counters;
  CounterLayout layout;
  // A bit for each plane that the channel sums.
  uint planes;
  uint rowStride;
  uint tileShift;
  uint width;
  uint height;
  // A picture that is its own mirror image is stored from the axis outwards.
  bool foldsRows;
  bool foldsColumns;
  double perWeight;
  // They bring the two halves to one brightness. 0 while the odd passes have hardly begun.
  double evenWeight;
  double oddWeight;

  [[nodiscard]] bool hasHalves() const { return layout.halfBufferShift == 0 && evenWeight > 0; }
};

GB_FN std::uint64_t sumOfPlanes(const ChannelReader& reader, std::uint64_t counter) {
  std::uint64_t sum = 0;
  for (uint planes = reader.planes; planes != 0; planes >>= 1U, counter += planeCounters(reader.layout)) {
    if ((planes & 1U) != 0) sum += reader.counters[counter];
  }
  return sum;
}

GB_FN uint distanceFromAxis(uint index, uint size) {
  return index >= size / 2 ? index - size / 2 : (size - 1) / 2 - index;
}

GB_FN uint storedRow(const ChannelReader& reader, uint row) {
  return reader.foldsRows ? distanceFromAxis(row, reader.height) : row;
}

// A pixel on the axis holds both a point and its mirror image.
GB_FN double densityPerCount(const ChannelReader& reader, uint row, uint column) {
  const bool onAxis = (reader.foldsRows && 2 * row + 1 == reader.height) ||
                      (reader.foldsColumns && 2 * column + 1 == reader.width);
  return onAxis ? 2 * reader.perWeight : reader.perWeight;
}

GB_FN uint storedPixel(const ChannelReader& reader, uint row, uint column) {
  return pixelIndex(reader.rowStride, reader.tileShift, storedRow(reader, row),
                    reader.foldsColumns ? distanceFromAxis(column, reader.width) : column);
}

GB_FN float densityAt(const ChannelReader& reader, uint row, uint column) {
  const uint pixel = storedPixel(reader, row, column);
  std::uint64_t count = sumOfPlanes(reader, pixel);
  if (hasHalfBuffer(reader.layout, pixel))
    count += sumOfPlanes(reader, counterOf(reader.layout, pixel, true));
  return static_cast<float>(static_cast<double>(count) * densityPerCount(reader, row, column));
}

// Of floats that are not negative, as their bits. The least are inverted, so that all three start at 0 and
// grow.
struct Extremes {
  uint notLeast;
  // Of those above zero.
  uint notLeastLit;
  uint greatest;
};

GB_FN Extremes extremesOfOne(uint bits) { return {~bits, bits == 0 ? 0 : ~bits, bits}; }

GB_FN Extremes widened(const Extremes& a, const Extremes& b) {
  return {a.notLeast > b.notLeast ? a.notLeast : b.notLeast,
          a.notLeastLit > b.notLeastLit ? a.notLeastLit : b.notLeastLit,
          a.greatest > b.greatest ? a.greatest : b.greatest};
}

// Sets only the parts that rankBin() reads.
GB_FN ChannelTone binningOf(const Extremes& extremes) {
  ChannelTone binning{};
  if (extremes.greatest == 0) return binning;
  binning.firstRankBits = ~extremes.notLeastLit;
  while ((extremes.greatest - binning.firstRankBits) >> binning.rankShift >= kRankBins) ++binning.rankShift;
  return binning;
}

// The even and the odd passes give two estimates of each pixel that has a half buffer. These are sums over
// their differences.
struct NoiseSums {
  double light;
  double squares;
  // Of neighbours, twice.
  double products;
};

GB_FN std::uint64_t halfBufferPairs(const ChannelReader& reader) {
  return pixelCounters(reader.layout) >> (reader.layout.halfBufferShift + 1);
}

GB_FN double halvesDifference(const ChannelReader& reader, uint pixel, NoiseSums& sums) {
  const auto even = static_cast<double>(sumOfPlanes(reader, pixel));
  const auto odd = static_cast<double>(sumOfPlanes(reader, counterOf(reader.layout, pixel, true)));
  sums.light += even + odd;
  return even * reader.evenWeight - odd * reader.oddWeight;
}

// A value with a mean of 0 that is distributed as the density's error is. The pixel must have a half buffer.
GB_FN float noiseAt(const ChannelReader& reader, uint row, uint column) {
  NoiseSums unused{};
  return static_cast<float>(reader.perWeight *
                            halvesDifference(reader, storedPixel(reader, row, column), unused));
}

GB_FN void addHalfBufferPair(const ChannelReader& reader, std::uint64_t pair, NoiseSums& sums) {
  const auto pixel = static_cast<uint>(pair << (reader.layout.halfBufferShift + 1));
  const double first = halvesDifference(reader, pixel, sums);
  const double second = halvesDifference(reader, pixel + 1, sums);
  sums.squares += first * first + second * second;
  sums.products += 2 * first * second;
}

GB_FN NoiseSums added(const NoiseSums& a, const NoiseSums& b) {
  return {a.light + b.light, a.squares + b.squares, a.products + b.products};
}

}  // namespace gb
