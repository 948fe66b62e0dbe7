#include "develop/picture.h"

#include <algorithm>

#include "base/explain.h"
#include "base/parallel.h"

namespace gb {

Picture pictureInStrips(ImageSize size, unsigned threads, const StripMaker& make) {
  constexpr std::size_t kPixelsInTheCache = 16384;
  const std::size_t stripRows = kPixelsInTheCache / size.columns() + 1;
  Picture picture(size, Contents::kAny);
  parallelFor(threads, (size.rows() + stripRows - 1) / stripRows,
              [&](std::size_t strip, unsigned /*thread*/) {
                HostDevice host(1);
                const std::size_t row = strip * stripRows;
                make(host, row,
                     {nullptr, static_cast<uint>(size.width),
                      static_cast<uint>(std::min(stripRows, size.rows() - row))},
                     {&picture.samples()[3 * row * size.columns()], 16});
              });
  return picture;
}

Picture develop(const Scene& scene, const Layers& densities, unsigned threads, std::span<const float> peaks) {
  const Timed timed("developing");
  const ToneTables tables(
      scene, hasAutomaticLevels(scene)
                 ? measureLevels(densities, threads, scene.tone.curve == Curve::kLogCounts, peaks)
                 : std::vector(densities.layerCount(), Levels({}, {})));
  const ToneMap map = tables.map();
  const auto channels = static_cast<uint>(densities.layerCount());
  return pictureInStrips(
      densities.size(), threads,
      [&](HostDevice& host, std::size_t firstRow, Raster strip, const Samples& samples) {
        const std::shared_ptr<float> memory = host.take(std::size_t{channels} * strip.columns * strip.rows);
        strip.values = memory.get();
        for (uint channel = 0; channel < channels; ++channel) {
          for (uint row = 0; row < strip.rows; ++row)
            densities.readRow(channel, firstRow + row, {rowOf(strip, channel, row), strip.columns});
        }
        host.develop(strip, strip.rows, map, samples);
      });
}

}  // namespace gb
