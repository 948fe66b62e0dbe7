// Each band of a Laplacian pyramid is kept by the share of its local energy that the grain does not explain.
#include "film/denoise.h"

#include <algorithm>
#include <cmath>
#include <numeric>

#include "base/parallel.h"
#include "film/memory.h"

namespace gb {
namespace {

constexpr int kBands = 5;
// The halves of evenly spread samples differ by more than their sum errs.
constexpr float kTrueShareOfGrain = 0.9F;
// Strips start at multiples of the coarsest pixel, and overlap by as far as a pixel has any say.
constexpr std::size_t kOverlap = 256;
constexpr std::size_t kPixelsInAStrip = 1U << 22U;

struct Plane {
  Plane(std::size_t across, std::size_t down) : columns(across), rows(down), values(across * down) {}

  // Beyond the first and the last, those are repeated.
  [[nodiscard]] const float* rowNear(std::size_t index, int offset) const {
    return &values[static_cast<std::size_t>(std::clamp<std::int64_t>(
                       static_cast<std::int64_t>(index) + offset, 0, static_cast<std::int64_t>(rows) - 1)) *
                   columns];
  }
  [[nodiscard]] std::span<float> row(std::size_t index) {
    return std::span(values).subspan(index * columns, columns);
  }

  std::size_t columns;
  std::size_t rows;
  std::vector<float> values;
};

// Of `of(value)`, with the weights 1 3 3 1 in each direction.
template <class Of>
Plane halved(const Plane& fine, const Of& of) {
  Plane coarse((fine.columns + 1) / 2, (fine.rows + 1) / 2);
  std::vector<float> line(fine.columns + 3);
  for (std::size_t row = 0; row < coarse.rows; ++row) {
    const std::array around{fine.rowNear(2 * row, -1), fine.rowNear(2 * row, 0), fine.rowNear(2 * row, 1),
                            fine.rowNear(2 * row, 2)};
    for (std::size_t x = 0; x < fine.columns; ++x)
      line[x + 1] = of(around[0][x]) + of(around[3][x]) + 3 * (of(around[1][x]) + of(around[2][x]));
    line.front() = line[1];
    line.back() = line[fine.columns + 1] = line[fine.columns];
    const std::span<float> result = coarse.row(row);
    for (std::size_t x = 0; x < result.size(); ++x)
      result[x] = (line[2 * x] + line[2 * x + 3] + 3 * (line[2 * x + 1] + line[2 * x + 2])) / 64;
  }
  return coarse;
}

Plane halved(const Plane& fine) { return halved(fine, std::identity{}); }

// Calls `use(value, the coarse plane's value there)` for each of the fine plane's.
template <class Use>
void withDoubled(Plane& fine, const Plane& coarse, const Use& use) {
  std::vector<float> line(coarse.columns + 2);
  std::vector<float> doubled(2 * coarse.columns);
  for (std::size_t row = 0; row < fine.rows; ++row) {
    const float* nearer = coarse.rowNear(row / 2, 0);
    const float* further = coarse.rowNear(row / 2, row % 2 == 0 ? -1 : 1);
    for (std::size_t x = 0; x < coarse.columns; ++x) line[x + 1] = (3 * nearer[x] + further[x]) / 16;
    line.front() = line[1];
    line.back() = line[coarse.columns];
    for (std::size_t x = 0; x < coarse.columns; ++x) {
      doubled[2 * x] = 3 * line[x + 1] + line[x];
      doubled[2 * x + 1] = 3 * line[x + 1] + line[x + 2];
    }
    const std::span<float> values = fine.row(row);
    for (std::size_t x = 0; x < values.size(); ++x) use(values[x], doubled[x]);
  }
}

// Leaves the finest band in the plane, and returns the rest.
Plane splitOffBand(Plane& plane) {
  Plane rest = halved(plane);
  withDoubled(plane, rest, [](float& value, float smooth) { value -= smooth; });
  return rest;
}

// At half the band's size, but smoothed as if at a quarter.
Plane localEnergy(const Plane& band) {
  Plane energy = halved(band, [](float value) { return value * value; });
  withDoubled(energy, halved(energy), [](float& value, float smooth) { value = smooth; });
  return energy;
}

void shrinkBands(Plane& light, Plane grain, float strength, int bands) {
  Plane coarse = splitOffBand(light);
  Plane coarseGrain = splitOffBand(grain);
  Plane kept = localEnergy(light);
  std::ranges::transform(
      kept.values, localEnergy(grain).values, kept.values.begin(), [=](float energy, float ofGrain) {
        return 1 - strength * std::min(1.0F, kTrueShareOfGrain * ofGrain / (energy + 1e-30F));
      });
  withDoubled(light, kept, [](float& value, float share) { value *= share; });
  if (bands > 1) shrinkBands(coarse, std::move(coarseGrain), strength, bands - 1);
  withDoubled(light, coarse, [](float& value, float smooth) { value += smooth; });
}

double lightOf(std::span<const float> values) { return std::reduce(values.begin(), values.end(), 0.0); }

struct StripLight {
  double before = 0;
  double after = 0;
};

StripLight denoiseStrip(const Layers& densities, const Layers& grain, std::size_t layer, std::size_t first,
                        std::size_t end, float strength, std::span<float> result) {
  const ImageSize size = densities.size();
  const std::size_t top = first - std::min(first, kOverlap);
  Plane light(size.columns(), std::min(end + kOverlap, size.rows()) - top);
  Plane ownGrain(light.columns, light.rows);
  for (std::size_t row = 0; row < light.rows; ++row) {
    densities.readRow(layer, top + row, light.row(row));
    grain.readRow(layer, top + row, ownGrain.row(row));
  }
  const std::span<const float> own =
      std::span(light.values).subspan((first - top) * light.columns, (end - first) * light.columns);
  const double before = lightOf(own);
  // A deep zoom's densities are too small for a float to square. A power of two changes no digit.
  const double mean = lightOf(light.values) / static_cast<double>(light.values.size());
  if (mean < 1e-36) return {};
  const float scale = std::ldexp(1.0F, -std::ilogb(mean));
  for (Plane* plane : {&light, &ownGrain}) {
    for (float& value : plane->values) value *= scale;
  }
  shrinkBands(light, std::move(ownGrain), strength, kBands);
  std::ranges::transform(own, result.subspan(first * light.columns).begin(),
                         [unscale = 1 / scale](float value) { return std::max(value, 0.0F) * unscale; });
  return {before, lightOf(result.subspan(first * light.columns, own.size()))};
}

}  // namespace

Grid denoise(const Layers& densities, const Layers& grain, double strength, unsigned threads) {
  // Each holds some 60 MB.
  constexpr unsigned kMostThreads = 4;
  const ImageSize size = densities.size();
  const std::size_t layers = densities.layerCount();
  requireMemory(size.pixels() * (layers * sizeof(float) + kPictureBytes), size);
  const std::size_t stripRows =
      std::max<std::size_t>(1, kPixelsInAStrip / size.columns() / kOverlap) * kOverlap;
  const std::size_t strips = (size.rows() + stripRows - 1) / stripRows;
  Grid result(size, layers);
  std::vector<StripLight> lights(layers * strips);
  parallelFor(std::min(threads, kMostThreads), lights.size(), [&](std::size_t index, unsigned /*thread*/) {
    const std::size_t first = index % strips * stripRows;
    lights[index] =
        denoiseStrip(densities, grain, index / strips, first, std::min(first + stripRows, size.rows()),
                     static_cast<float>(strength), result.layer(index / strips));
  });
  // Cutting off what fell below 0 has added light.
  for (std::size_t layer = 0; layer < layers; ++layer) {
    StripLight all;
    for (const StripLight& light : std::span(lights).subspan(layer * strips, strips))
      all = {all.before + light.before, all.after + light.after};
    const auto factor = static_cast<float>(all.after > 0 ? all.before / all.after : 1);
    for (float& value : result.layer(layer)) value *= factor;
  }
  return result;
}

}  // namespace gb
