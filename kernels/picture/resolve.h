// From a histogram's counters to a channel's densities, on the host and on GPUs.
#pragma once

#include "kernels/orbit/counters.h"
#include "kernels/picture/tone.h"

GB_BEGIN_NAMESPACE

struct ChannelReader {
  GB_CONST_POINTER(GB_UINT64) counters;
  CounterLayout plan;
  // A bit for each plane that the channel sums.
  uint planes;
  uint rowStride;
  uint tileShift;
  uint width;
  uint height;
  // A picture that is its own mirror image is stored from the axis outwards.
  int foldsRows;
  int foldsColumns;
  double perWeight;
  // They bring the two halves to one brightness. 0 while the odd passes have hardly begun.
  double evenWeight;
  double oddWeight;
};

GB_FN bool hasHalves(GB_IN(ChannelReader) reader) {
  return reader.plan.halfBufferShift == 0U && reader.evenWeight > 0.0;
}

GB_FN GB_COUNT sumOfPlanes(GB_IN(ChannelReader) reader, GB_INDEX counter) {
  GB_COUNT sum = GB_COUNT(0);
  for (uint planes = reader.planes; planes != 0U; planes >>= 1U, counter += planeCounters(reader.plan)) {
    if ((planes & 1U) != 0U) sum += GB_COUNTER(reader, counter);
  }
  return sum;
}

GB_FN uint distanceFromAxis(uint index, uint size) {
  return index >= size / 2 ? index - size / 2 : (size - 1) / 2 - index;
}

GB_FN uint storedRow(GB_IN(ChannelReader) reader, uint row) {
  return reader.foldsRows != 0 ? distanceFromAxis(row, reader.height) : row;
}

// A pixel on the axis holds both a point and its mirror image.
GB_FN double densityPerCount(GB_IN(ChannelReader) reader, uint row, uint column) {
  bool onAxis = (reader.foldsRows != 0 && 2 * row + 1 == reader.height) ||
                (reader.foldsColumns != 0 && 2 * column + 1 == reader.width);
  return onAxis ? 2 * reader.perWeight : reader.perWeight;
}

GB_FN uint storedPixel(GB_IN(ChannelReader) reader, uint row, uint column) {
  return pixelIndex(reader.rowStride, reader.tileShift, storedRow(reader, row),
                    reader.foldsColumns != 0 ? distanceFromAxis(column, reader.width) : column);
}

GB_FN float densityAt(GB_IN(ChannelReader) reader, uint row, uint column) {
  uint pixel = storedPixel(reader, row, column);
  GB_COUNT count = sumOfPlanes(reader, pixel);
  if (hasHalfBuffer(reader.plan, pixel)) count += sumOfPlanes(reader, counterOf(reader.plan, pixel, true));
  return float(double(count) * densityPerCount(reader, row, column));
}

// The bits of non-negative floats. Minima are inverted, so that all three start at 0 and only grow.
struct Extremes {
  uint notLeast;
  // Of those above zero.
  uint notLeastLit;
  uint greatest;
};

GB_FN Extremes extremesOfOne(uint bits) {
  Extremes range = {~bits, bits == 0U ? 0U : ~bits, bits};
  return range;
}

GB_FN Extremes widened(GB_IN(Extremes) a, GB_IN(Extremes) b) {
  Extremes range = {a.notLeast > b.notLeast ? a.notLeast : b.notLeast,
                    a.notLeastLit > b.notLeastLit ? a.notLeastLit : b.notLeastLit,
                    a.greatest > b.greatest ? a.greatest : b.greatest};
  return range;
}

// Sets only the parts that rankBin() reads.
GB_FN ChannelTone binningOf(GB_IN(Extremes) extremes) {
  ChannelTone binning GB_ZERO;
  binning.firstRankBits = extremes.greatest == 0U ? 0U : ~extremes.notLeastLit;
  binning.rankShift = 0U;
  while ((extremes.greatest - binning.firstRankBits) >> binning.rankShift >= kRankBins) ++binning.rankShift;
  return binning;
}

// Sums over the differences between the even and the odd passes, at the pixels that have a half buffer.
struct NoiseSums {
  double light;
  double squares;
  // Of neighbours, twice.
  double products;
};

GB_FN GB_INDEX halfBufferPairs(GB_IN(ChannelReader) reader) {
  return pixelCounters(reader.plan) >> (reader.plan.halfBufferShift + 1);
}

GB_FN double halvesDifference(GB_IN(ChannelReader) reader, uint pixel, GB_INOUT(NoiseSums) sums) {
  double even = double(sumOfPlanes(reader, pixel));
  double odd = double(sumOfPlanes(reader, counterOf(reader.plan, pixel, true)));
  sums.light += even + odd;
  return even * reader.evenWeight - odd * reader.oddWeight;
}

// A value with a mean of 0 that is distributed as the density's error is. The pixel must have a half buffer.
GB_FN float noiseAt(GB_IN(ChannelReader) reader, uint row, uint column) {
  NoiseSums unused = {0.0, 0.0, 0.0};
  return float(reader.perWeight * halvesDifference(reader, storedPixel(reader, row, column), unused));
}

GB_FN void addHalfBufferPair(GB_IN(ChannelReader) reader, GB_INDEX pair, GB_INOUT(NoiseSums) sums) {
  uint pixel = uint(pair << (reader.plan.halfBufferShift + 1));
  double first = halvesDifference(reader, pixel, sums);
  double second = halvesDifference(reader, pixel + 1, sums);
  sums.squares += first * first + second * second;
  sums.products += 2 * first * second;
}

GB_FN NoiseSums added(GB_IN(NoiseSums) a, GB_IN(NoiseSums) b) {
  NoiseSums sums = {a.light + b.light, a.squares + b.squares, a.products + b.products};
  return sums;
}

GB_END_NAMESPACE
