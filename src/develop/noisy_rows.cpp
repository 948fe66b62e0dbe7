#include <cmath>
#include <numeric>

#include "develop/denoise.h"
#include "kernels/orbit/scalar_maths.h"

namespace gb {
namespace {

// The square root of what one hit adds.
float rootOfAHit(const Layers& densities, std::size_t layer, std::optional<double> noise) {
  // An even choice of rows gives the mean well enough.
  constexpr std::size_t kEnoughRows = 256;
  const ImageSize size = densities.size();
  std::vector<float> values(size.columns());
  double light = 0;
  double pixels = 0;
  float faintest = 0;
  for (std::size_t row = 0; row < size.rows(); row += 1 + size.rows() / kEnoughRows) {
    densities.readRow(layer, row, values);
    light += std::accumulate(values.begin(), values.end(), 0.0);
    pixels += static_cast<double>(values.size());
    for (const float value : values)
      faintest = value > 0 && (faintest == 0 || value < faintest) ? value : faintest;
  }
  return noise ? static_cast<float>(*noise * std::sqrt(light / pixels)) : std::sqrt(faintest);
}

}  // namespace

NoisyRows withItsNoise(const Film& film) {
  return {film.size(), film.layerCount(), std::bind_front(&Film::readWithNoise, &film)};
}

NoisyRows withShotNoise(const Layers& densities, std::optional<double> noise) {
  std::vector<float> roots(densities.layerCount());
  for (std::size_t layer = 0; layer < roots.size(); ++layer)
    roots[layer] = rootOfAHit(densities, layer, noise);
  return {densities.size(), roots.size(),
          [&densities, roots](std::size_t layer, std::size_t row, std::span<float> values,
                              std::span<float> errors) {
            densities.readRow(layer, row, values);
            const float root = roots[layer];
            for (std::size_t column = 0; column < values.size(); ++column) {
              const bool isUp =
                  (ScalarMaths<float>::mixBits(static_cast<uint>(row << 16U | column)) & 1U) != 0;
              errors[column] = std::sqrt(values[column]) * (isUp ? root : -root);
            }
          }};
}

}  // namespace gb
