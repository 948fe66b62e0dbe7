#include "advice/flatness.h"

#include <cmath>

namespace gb {
namespace {

// A point at a corner, with its mirror image.
constexpr std::size_t kMostOddPixels = 4;

// From the middle row on, where light is likeliest. `oddIn` counts a row's pixels that differ from the rest.
template <class Count>
bool hasFewOddPixels(ImageSize size, const Count& oddIn) {
  constexpr std::size_t kLeastPixels = 256;
  if (size.pixels() < kLeastPixels) return false;
  std::size_t odd = 0;
  for (std::size_t row = 0; row < size.rows() && odd <= kMostOddPixels; ++row)
    odd += oddIn((row + size.rows() / 2) % size.rows());
  return odd <= kMostOddPixels;
}

}  // namespace

bool isFlat(const Picture& picture) {
  constexpr int kUnseenDifference = 2 * 257;
  const std::span<const std::uint16_t> first = picture.row(0);
  return hasFewOddPixels(picture.size(), [&](std::size_t index) {
    const std::span<const std::uint16_t> row = picture.row(index);
    std::size_t odd = 0;
    for (std::size_t red = 0; red < row.size(); red += 3) {
      const auto differs = [&](std::size_t part) {
        return std::abs(row[red + part] - first[part]) > kUnseenDifference;
      };
      odd += differs(0) || differs(1) || differs(2) ? 1U : 0U;
    }
    return odd;
  });
}

bool isFlat(const Layers& layers) {
  std::vector<float> row(layers.size().columns());
  for (std::size_t layer = 0; layer < layers.layerCount(); ++layer) {
    layers.readRow(layer, 0, row);
    const auto oddIn = [&, first = row.front()](std::size_t index) {
      layers.readRow(layer, index, row);
      return row.size() - static_cast<std::size_t>(std::ranges::count(row, first));
    };
    if (!hasFewOddPixels(layers.size(), oddIn)) return false;
  }
  return true;
}

}  // namespace gb
