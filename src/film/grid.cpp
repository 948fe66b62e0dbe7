#include "film/grid.h"

#include <numeric>

#include "base/parallel.h"

namespace gb {

Grid withSum(const Layers& spectrum, unsigned threads) {
  const std::size_t columns = spectrum.size().columns();
  Grid all(spectrum.size(), 1 + spectrum.layerCount(), Contents::kAny);
  parallelFor(threads, all.size().rows(), [&](std::size_t row, unsigned /*thread*/) {
    const std::span<float> sum = all.layer(0).subspan(row * columns, columns);
    std::ranges::fill(sum, 0.0F);
    for (std::size_t layer = 0; layer < spectrum.layerCount(); ++layer) {
      const std::span<float> own = all.layer(1 + layer).subspan(row * columns, columns);
      spectrum.readRow(layer, row, own);
      std::ranges::transform(sum, own, sum.begin(), std::plus{});
    }
  });
  return all;
}

Grid summedSquares(const Layers& whole, ImageSize size, std::size_t side, unsigned threads) {
  Grid sums(size, whole.layerCount());
  const std::size_t columns = whole.size().columns();
  parallelFor(threads, whole.layerCount() * size.rows(), [&](std::size_t index, unsigned /*thread*/) {
    std::vector<float> values(size.columns() * side);
    for (std::size_t below = 0; below < side; ++below) {
      whole.readRow(index / size.rows(),
                    std::min(index % size.rows() * side + below, whole.size().rows() - 1),
                    std::span(values).first(columns));
      std::ranges::fill(std::span(values).subspan(columns), values[columns - 1]);
      for (std::size_t column = 0; column < size.columns(); ++column) {
        const std::span<const float> run = std::span(values).subspan(column * side, side);
        sums.values()[index * size.columns() + column] += std::reduce(run.begin(), run.end());
      }
    }
  });
  return sums;
}

}  // namespace gb
