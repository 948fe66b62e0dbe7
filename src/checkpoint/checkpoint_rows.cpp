#include "checkpoint/checkpoint_rows.h"

#include <cmath>

#include "base/bytes.h"

namespace gb {
namespace {

// Calls `visit(counters, pixelAt)` for each stored row of each plane.
template <class AnyHistogram, class Visit>
void forEachRow(AnyHistogram& histogram, const Visit& visit) {
  const HistogramShape& shape = histogram.shape();
  const ChannelReader layout = histogram.reader(0);
  const std::size_t planeSize = planeCounters(layout.plan);
  for (std::size_t plane = 0; plane < shape.planes; ++plane) {
    for (uint row = 0; row < shape.rows(); ++row) {
      visit(histogram.counters().subspan(plane * planeSize, planeSize), [&](std::size_t column) {
        return pixelIndex(layout.rowStride, layout.tileShift, row, static_cast<uint>(column));
      });
    }
  }
}

template <class Value>
void putValues(PackedWriter& writer, std::span<const Value> values, std::size_t rowLength) {
  std::vector<std::uint64_t> words(rowLength);
  for (std::size_t first = 0; first < values.size(); first += rowLength) {
    std::ranges::transform(values.subspan(first, rowLength), words.begin(),
                           [](Value value) { return std::bit_cast<std::uint32_t>(value); });
    writer.putRow(words);
  }
}

// Zeros are not written, since memory costs nothing until it is.
template <class Value>
void getValues(PackedReader& reader, std::span<Value> values, std::size_t rowLength, Value least,
               Value greatest) {
  for (std::size_t place = 0; place < values.size();) {
    for (const std::uint64_t word : reader.getRow(rowLength)) {
      const auto value = std::bit_cast<Value>(static_cast<std::uint32_t>(word));
      requireSound(word <= UINT32_MAX && value >= least && value <= greatest);
      if (word != 0) values[place] = value;
      ++place;
    }
  }
}

constexpr float kGreatestStoredValue = 1e35F;

}  // namespace

// After each row of counts comes the odd passes' part of them, for the pixels that have a half buffer.
void putHistogram(PackedWriter& writer, const Histogram& histogram) {
  const CounterLayout layout = histogram.shape().layout();
  std::vector<std::uint64_t> totals(histogram.shape().columns());
  std::vector<std::uint64_t> halved;
  forEachRow(histogram, [&](std::span<const std::uint64_t> counters, const auto& pixelAt) {
    halved.clear();
    for (std::size_t column = 0; column < totals.size(); ++column) {
      const uint pixel = pixelAt(column);
      totals[column] = counters[pixel];
      if (hasHalfBuffer(layout, pixel))
        totals[column] += halved.emplace_back(counters[counterOf(layout, pixel, true)]);
    }
    writer.putRow(totals);
    writer.put(ByteWriter().put(std::uint64_t{halved.size()}).bytes);
    writer.putRow(halved);
  });
}

void getHistogram(PackedReader& reader, Histogram& histogram) {
  const CounterLayout layout = histogram.shape().layout();
  const std::size_t columns = histogram.shape().columns();
  std::vector<uint> halved;
  forEachRow(histogram, [&](std::span<std::uint64_t> counters, const auto& pixelAt) {
    halved.clear();
    const std::span<const std::uint64_t> totals = reader.getRow(columns);
    for (std::size_t column = 0; column < columns; ++column) {
      const uint pixel = pixelAt(column);
      if (totals[column] != 0) counters[pixel] = totals[column];
      if (hasHalfBuffer(layout, pixel)) halved.push_back(pixel);
    }
    requireSound(ByteReader(reader.get(sizeof(std::uint64_t))).get<std::uint64_t>() == halved.size());
    const std::span<const std::uint64_t> odd = reader.getRow(halved.size());
    for (std::size_t index = 0; index < odd.size(); ++index) {
      if (odd[index] == 0) continue;
      requireSound(odd[index] <= counters[halved[index]]);
      counters[halved[index]] -= odd[index];
      counters[counterOf(layout, halved[index], true)] = odd[index];
    }
  });
}

void putDensities(PackedWriter& writer, const Grid& densities) {
  putValues(writer, densities.values(), densities.size().columns());
}

void getDensities(PackedReader& reader, Grid& densities) {
  getValues(reader, densities.values(), densities.size().columns(), 0.0F, kGreatestStoredValue);
}

void putEscapeWork(PackedWriter& writer, const EscapeWork& work, bool withAngles) {
  const std::size_t columns = work.centers.size().columns();
  putValues(writer, work.centers.times(), columns);
  putValues(writer, work.centers.smooth(), columns);
  if (withAngles) putValues(writer, work.centers.angles(), columns);
  putValues(writer,
            std::span(reinterpret_cast<const float*>(work.sums.values().data()), 3 * work.sums.size()),
            3 * columns);
}

void getEscapeWork(PackedReader& reader, EscapeWork& work) {
  static_assert(sizeof(Rgb) == 3 * sizeof(float));
  const std::size_t columns = work.centers.size().columns();
  getValues(reader, work.centers.times(), columns, 0U, static_cast<std::uint32_t>(kMostIterations));
  getValues(reader, work.centers.smooth(), columns, -kGreatestStoredValue, kGreatestStoredValue);
  getValues(reader, work.centers.angles(), columns, -4.0F, 4.0F);
  getValues(reader, std::span(reinterpret_cast<float*>(work.sums.values().data()), 3 * work.sums.size()),
            3 * columns, -1.0F, kGreatestStoredValue);
}

}  // namespace gb
