#include "film/picture.h"

#include "base/parallel.h"
#include "kernels/tone_maths.h"

namespace gb {

void Picture::set(std::size_t pixel, Rgb color) {
  // Truncating twice the value and halving rounds it, without a call into the maths library.
  const auto rounded = [](float t) {
    return static_cast<std::uint16_t>((static_cast<int>(ToneMaths::clipToUnit(t) * (2 * 65535.0F)) + 1) / 2);
  };
  const std::span<std::uint16_t> rgb = samples_.values().subspan(3 * pixel, 3);
  rgb[0] = rounded(color.red);
  rgb[1] = rounded(color.green);
  rgb[2] = rounded(color.blue);
}

Picture develop(const Scene& scene, const Layers& densities, unsigned threads) {
  const ToneTables tables(scene, measureLevels(densities, threads, scene.tone.curve == Curve::kLogCounts));
  const ToneMap map = tables.map();
  const std::size_t width = densities.size().columns();
  const std::size_t channels = densities.layerCount();
  Picture picture(densities.size());
  parallelFor(threads, densities.size().rows(), [&](std::size_t row, unsigned /*thread*/) {
    std::vector<float> values(channels * width);
    for (std::size_t channel = 0; channel < channels; ++channel) {
      densities.readRow(channel, row, std::span(values).subspan(channel * width, width));
    }
    ToneMaths::PixelValues pixel{};
    for (std::size_t column = 0; column < width; ++column) {
      for (std::size_t channel = 0; channel < channels; ++channel)
        pixel.channels[channel] = values[channel * width + column];
      picture.set(row * width + column, ToneMaths::colorOf(map, pixel));
    }
  });
  return picture;
}

}  // namespace gb
