#include "develop/denoise.h"

#include <algorithm>
#include <bit>

#include "base/explain.h"
#include "film/memory.h"

namespace gb {
namespace {

constexpr std::size_t kPixelsInAStrip = 1U << 22U;

// As whole numbers, which the compiler vectorises. None is negative.
float peakOf(std::span<const float> values) {
  std::int32_t peak = 0;
  for (const float value : values) peak = std::max(peak, std::bit_cast<std::int32_t>(value));
  return std::bit_cast<float>(peak);
}

}  // namespace

std::uint64_t denoisingBytes(const Scene& scene) {
  // A strip's noise and light, and their pyramids.
  constexpr std::size_t kFloatsInAStripsPixel = 4;
  const ImageSize size = countedSize(scene);
  const std::size_t stripPixels = std::min<std::uint64_t>(
      size.pixels(), std::max(kPixelsInAStrip, PyramidFilter::kReach * size.columns()) +
                         2 * std::size_t{PyramidFilter::kReach} * size.columns());
  return scene.tone.denoise > 0 ? sizeof(float) * kFloatsInAStripsPixel * stripPixels : 0;
}

Denoised denoise(const NoisyRows& source, const Filtering& filtering, unsigned threads,
                 const std::stop_token& stop) {
  constexpr uint kReach = PyramidFilter::kReach;
  const Timed timed("denoising");
  const ImageSize size = source.size;
  const auto columns = static_cast<uint>(size.columns());
  const auto rows = static_cast<uint>(size.rows());
  const auto layers = static_cast<uint>(source.layers);
  requireMemory(size.pixels() * (layers * sizeof(float) + kPictureBytes), size);
  // Without a past, a channel at a time is less to hold and to keep in the cache.
  const bool isWhole = filtering.past || filtering.leavesPast;
  const uint atOnce = isWhole ? layers : 1;
  const uint stripRows =
      isWhole ? rows : std::max(1U, static_cast<uint>(kPixelsInAStrip / columns / kReach)) * kReach;
  const float scale = filtering.scale();
  HostDevice host(threads, stop);
  Denoised result{Grid(size, layers, Contents::kAny)};
  std::vector<float> rowPeaks(std::size_t{layers} * (rows + 1));
  for (uint channel = 0; channel < layers; channel += atOnce) {
    PyramidFilter filter(host, filtering, {result.densities.layer(channel).data(), columns, rows}, atOnce);
    for (uint first = 0; first < rows; first += stripRows) {
      const uint top = first - std::min(first, kReach);
      const Raster strip = filter.beginStrip(top, std::min(first + stripRows + kReach, rows) - top);
      host.forRows(atOnce, strip.rows, 4 * std::size_t{columns}, [&](uint layer, uint row) {
        const std::span noise(rowOf(strip, layer, row), strip.columns);
        const std::span light(rowOf(strip, atOnce + layer, row), strip.columns);
        source.read(channel + layer, std::min(top + row, rows - 1), light.first(columns),
                    noise.first(columns));
        rowPeaks[(channel + layer) * (rows + 1) + top + row] = peakOf(light.first(columns));
        for (const std::span<float> values : {noise, light}) {
          values.back() = values[columns - 1];
          for (float& value : values) value *= scale;
        }
      });
      filter.endStrip(first, std::min(stripRows, rows - first));
    }
    result.past = filter.finish();
  }
  for (std::size_t layer = 0; layer < layers; ++layer)
    result.peaks.push_back(std::ranges::max(std::span(rowPeaks).subspan(layer * (rows + 1), rows)));
  return result;
}

}  // namespace gb
