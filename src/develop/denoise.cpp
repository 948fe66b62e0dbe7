#include "develop/denoise.h"

#include <algorithm>

#include "base/explain.h"
#include "film/memory.h"

namespace gb {
namespace {

constexpr std::size_t kPixelsInAStrip = 1U << 22U;

}  // namespace

Denoised denoise(const Layers& densities, const Layers& noise, const Filtering& filtering, unsigned threads) {
  constexpr uint kReach = PyramidFilter::kReach;
  const Timed timed("denoising");
  const ImageSize size = densities.size();
  const auto columns = static_cast<uint>(size.columns());
  const auto rows = static_cast<uint>(size.rows());
  const auto layers = static_cast<uint>(densities.layerCount());
  requireMemory(size.pixels() * (layers * sizeof(float) + kPictureBytes), size);
  // Without a past, a channel at a time is less to hold and to keep in the cache.
  const bool isWhole = filtering.past || filtering.leavesPast;
  const uint atOnce = isWhole ? layers : 1;
  const uint stripRows =
      isWhole ? rows : std::max(1U, static_cast<uint>(kPixelsInAStrip / columns / kReach)) * kReach;
  const float scale = filtering.scale();
  HostDevice host(threads);
  Denoised result{Grid(size, layers), nullptr};
  for (uint channel = 0; channel < layers; channel += atOnce) {
    PyramidFilter filter(host, filtering, {result.densities.layer(channel).data(), columns, rows}, atOnce);
    for (uint first = 0; first < rows; first += stripRows) {
      const uint top = first - std::min(first, kReach);
      const Raster strip = filter.beginStrip(top, std::min(first + stripRows + kReach, rows) - top);
      host.forRows(atOnce, strip.rows, 4 * std::size_t{columns}, [&](uint layer, uint row) {
        for (const uint group : {0U, 1U}) {
          const std::span values(rowOf(strip, group * atOnce + layer, row), strip.columns);
          (group == 0 ? noise : densities)
              .readRow(channel + layer, std::min(top + row, rows - 1), values.first(columns));
          values.back() = values[columns - 1];
          for (float& value : values) value *= scale;
        }
      });
      filter.endStrip(first, std::min(stripRows, rows - first));
    }
    result.past = filter.finish();
  }
  return result;
}

}  // namespace gb
