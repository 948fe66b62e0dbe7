#include "develop/picture.h"

#include <algorithm>

#include "base/error.h"
#include "base/explain.h"
#include "base/parallel.h"

namespace gb {

Picture pictureInStrips(const Scene& look, const ToneMap& tone, uint layers, unsigned threads,
                        const StripFiller& fill) {
  constexpr std::size_t kPixelsInTheCache = 16384;
  const ImageSize counted = countedSize(look);
  const auto forStrips = [&](std::size_t step, const std::function<void(HostDevice&, const Strip&)>& use) {
    const std::size_t stripRows = (kPixelsInTheCache / counted.columns() / step + 1) * step;
    parallelFor(
        threads, (counted.rows() + stripRows - 1) / stripRows, [&](std::size_t index, unsigned /*thread*/) {
          HostDevice host(1);
          const auto rows = static_cast<uint>(std::min(stripRows, counted.rows() - index * stripRows));
          const std::shared_ptr<float> memory = host.take(layers * counted.columns() * stripRows);
          const Strip strip{{memory.get(), static_cast<uint>(counted.width), rows},
                            static_cast<uint>(index * stripRows),
                            rows};
          fill(strip);
          use(host, strip);
        });
  };
  HostDevice whole(threads);
  const Finisher finisher(whole, look, tone);
  if (finisher.glowStep() != 0)
    forStrips(finisher.glowStep(), std::bind_front(&Finisher::gatherGlow, &finisher));
  finisher.spreadGlow();
  Picture picture(look.image, Contents::kAny);
  const auto supersample = static_cast<std::size_t>(supersampleOf(look));
  forStrips(supersample, [&](HostDevice& host, const Strip& strip) {
    finisher.finish(host, strip,
                    {&picture.samples()[3 * (strip.firstRow / supersample) * look.image.columns()], 16});
  });
  return picture;
}

Picture develop(const Scene& scene, const Layers& densities, unsigned threads, std::span<const float> peaks) {
  const Timed timed("developing");
  check(densities.size() == countedSize(scene) && densities.layerCount() == picturedLayersOf(scene),
        "the densities are the scene's");
  const ToneTables tables(scene, needsLevels(scene)
                                     ? measureLevels(densities, threads, needsOnlyExtremes(scene), peaks)
                                     : std::vector(tracedChannels(scene), Levels({}, {})));
  const auto layers = static_cast<uint>(densities.layerCount());
  return pictureInStrips(scene, tables.map(), layers, threads, [&](const Strip& strip) {
    for (uint layer = 0; layer < layers; ++layer) {
      for (uint row = 0; row < strip.rows; ++row)
        densities.readRow(layer, strip.firstRow + row,
                          {rowOf(strip.values, layer, row), strip.values.columns});
    }
  });
}

}  // namespace gb
