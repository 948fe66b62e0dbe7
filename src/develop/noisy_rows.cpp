#include <cmath>
#include <numeric>

#include "develop/denoise.h"
#include "kernels/orbit/scalar_maths.h"

namespace gb {
namespace {

// The square root of what one hit adds to the sum of those layers.
float rootOfAHit(const Layers& densities, std::size_t firstLayer, std::size_t endLayer,
                 std::optional<double> noise) {
  // An even choice of rows gives the mean well enough.
  constexpr std::size_t kEnoughRows = 256;
  const ImageSize size = densities.size();
  std::vector<float> values(size.columns());
  double light = 0;
  double pixels = 0;
  float faintest = 0;
  for (std::size_t row = 0; row < size.rows(); row += 1 + size.rows() / kEnoughRows) {
    pixels += static_cast<double>(values.size());
    for (std::size_t layer = firstLayer; layer < endLayer; ++layer) {
      densities.readRow(layer, row, values);
      light += std::accumulate(values.begin(), values.end(), 0.0);
      for (const float value : values)
        faintest = value > 0 && (faintest == 0 || value < faintest) ? value : faintest;
    }
  }
  return noise ? static_cast<float>(*noise * std::sqrt(light / pixels)) : std::sqrt(faintest);
}

}  // namespace

NoisyRows withItsNoise(const Film& film) {
  return {film.size(), film.layerCount(), std::bind_front(&Film::readWithNoise, &film)};
}

NoisyRows withSum(const NoisyRows& spectrum) {
  return {spectrum.size, 1 + spectrum.layers,
          [spectrum](std::size_t layer, std::size_t row, std::span<float> values, std::span<float> errors) {
            spectrum.read(layer > 0 ? layer - 1 : 0, row, values, errors);
            if (layer > 0) return;
            std::vector<float> ownValues(values.size());
            std::vector<float> ownErrors(values.size());
            for (std::size_t other = 1; other < spectrum.layers; ++other) {
              spectrum.read(other, row, ownValues, ownErrors);
              std::ranges::transform(values, ownValues, values.begin(), std::plus{});
              std::ranges::transform(errors, ownErrors, errors.begin(), std::plus{});
            }
          }};
}

NoisyRows withShotNoise(const Layers& densities, std::optional<double> noise, bool isSpectrum) {
  std::vector<float> roots(densities.layerCount());
  if (isSpectrum) std::ranges::fill(roots, rootOfAHit(densities, 0, roots.size(), noise));
  for (std::size_t layer = 0; layer < roots.size() && !isSpectrum; ++layer)
    roots[layer] = rootOfAHit(densities, layer, layer + 1, noise);
  return {densities.size(), roots.size(),
          [&densities, roots, isSpectrum](std::size_t layer, std::size_t row, std::span<float> values,
                                          std::span<float> errors) {
            densities.readRow(layer, row, values);
            const float root = roots[layer];
            // The layers' errors must not all point one way, since they are summed.
            const uint ofLayer = isSpectrum ? static_cast<uint>(layer) * 0x9e3779b9U : 0;
            for (std::size_t column = 0; column < values.size(); ++column) {
              const bool isUp =
                  (ScalarMaths<float>::mixBits(static_cast<uint>(row << 16U | column) + ofLayer) & 1U) != 0;
              errors[column] = std::sqrt(values[column]) * (isUp ? root : -root);
            }
          }};
}

}  // namespace gb
