#include "film/histogram.h"

#include <algorithm>
#include <vector>

namespace gb {
namespace {

constexpr std::size_t kWidestImage = 65536;

std::size_t distanceFromAxis(std::size_t index, std::size_t size) {
  return index >= size / 2 ? index - size / 2 : (size - 1) / 2 - index;
}

// A pixel on the axis holds both a point and its mirror image.
bool isOnAxis(std::size_t index, std::size_t size) { return 2 * index + 1 == size; }

}  // namespace

// An odd stride scatters the witnessed pixels diagonally. The widest image keeps its last index within 32 bits.
std::size_t HistogramShape::rowStride() const { return std::min(columns() | 1U, kWidestImage); }

CounterLayout HistogramShape::layout() const {
  return {static_cast<uint>(((rowStride() * rows() - 1) >> kBlockShift) + 1), witnessShift};
}

void Histogram::readRow(PlaneSet planes, std::size_t row, std::span<float> densities) const {
  const CounterLayout layout = shape_.layout();
  const bool foldsRows = shape_.fold == Fold::kRows;
  const std::size_t first = (foldsRows ? distanceFromAxis(row, shape_.image.rows()) : row) * shape_.rowStride();
  const std::size_t witnessStep = std::size_t{1} << layout.witnessShift;

  std::vector<std::uint64_t> sums(shape_.columns());
  for (std::size_t plane = 0; plane < shape_.planes; ++plane) {
    if ((planes >> plane & 1U) == 0) continue;
    const std::span<const std::uint64_t> counts = counters().subspan(plane * planeCounters(layout));
    for (std::size_t column = 0; column < sums.size(); ++column) sums[column] += counts[first + column];
    for (std::size_t column = (0 - first) & (witnessStep - 1); column < sums.size(); column += witnessStep) {
      sums[column] += counts[counterOf(layout, static_cast<uint>(first + column), true)];
    }
  }

  const double total = exposure_[0] + exposure_[1];
  double scale = total > 0 ? 1 / total : 0;
  if (foldsRows && isOnAxis(row, shape_.image.rows())) scale *= 2;
  const std::size_t width = shape_.image.columns();
  const std::size_t start = width - sums.size();
  for (std::size_t column = 0; column < sums.size(); ++column) {
    densities[start + column] = static_cast<float>(static_cast<double>(sums[column]) * scale);
  }
  if (shape_.fold == Fold::kColumns) {
    for (std::size_t column = 0; column < start; ++column) densities[column] = densities[width - 1 - column];
    if (isOnAxis(start, width)) densities[start] *= 2;
  }
}

}  // namespace gb
