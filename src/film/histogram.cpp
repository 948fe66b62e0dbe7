#include "film/histogram.h"

#include <algorithm>
#include <cmath>

namespace gb {
namespace {

constexpr std::size_t kWidestImage = 65536;
// Smaller films stay in the cache anyway.
constexpr std::size_t kLeastTiledPixels = std::size_t{1} << 21U;

}  // namespace

// An odd stride scatters the half buffer's pixels diagonally. It is capped, so that indices fit in 32 bits.
std::size_t HistogramShape::rowStride() const { return std::min(columns() | 1U, kWidestImage); }

uint HistogramShape::tileShift() const { return columns() * rows() >= kLeastTiledPixels ? kTileShift : 0; }

CounterLayout HistogramShape::layout() const {
  const std::size_t storedRows = (((rows() - 1) >> tileShift()) + 1) << tileShift();
  return {static_cast<uint>(((rowStride() * storedRows - 1) >> kBlockShift) + 1), halfBufferShift};
}

ChannelReader HistogramShape::reader(const std::uint64_t* counts, PlaneSet summed,
                                     const std::array<double, 2>& weights) const {
  const auto [even, odd] = weights;
  const double balance = odd > even / 4 ? std::sqrt(odd / even) : 0;
  return {.counters = counts,
          .plan = layout(),
          .planes = summed,
          .rowStride = static_cast<uint>(rowStride()),
          .tileShift = tileShift(),
          .width = static_cast<uint>(image.width),
          .height = static_cast<uint>(image.height),
          .foldsRows = fold == Fold::kRows ? 1 : 0,
          .foldsColumns = fold == Fold::kColumns ? 1 : 0,
          .perWeight = even + odd > 0 ? 1 / (even + odd) : 0,
          .evenWeight = balance,
          .oddWeight = balance > 0 ? 1 / balance : 0};
}

}  // namespace gb
