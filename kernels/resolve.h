// From a histogram's counters to a channel's densities, on the host and in CUDA kernels.
#pragma once

#include "kernels/counters.h"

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
  double perExposure;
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
  return onAxis ? 2 * reader.perExposure : reader.perExposure;
}

GB_FN float densityAt(const ChannelReader& reader, uint row, uint column) {
  const uint pixel = pixelIndex(reader.rowStride, reader.tileShift, storedRow(reader, row),
                                reader.foldsColumns ? distanceFromAxis(column, reader.width) : column);
  std::uint64_t count = sumOfPlanes(reader, pixel);
  if (hasWitness(reader.layout, pixel)) count += sumOfPlanes(reader, counterOf(reader.layout, pixel, true));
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

}  // namespace gb
