#include "film/picture.h"

#include <algorithm>
#include <bit>

#include "base/parallel.h"

namespace gb {

namespace {

// Densities are counts times a constant, so the same few come again and again, and most need no logarithm or
// power.
class RememberedCurve {
 public:
  void apply(const ToneMap& map, int channel, std::span<float> values) {
    for (float& value : values) {
      Entry& entry = entries_[std::bit_cast<std::uint32_t>(value) * 0x9e3779b1U >> (32 - kIndexBits)];
      if (entry.density != value) [[unlikely]]
        entry = {value, ToneMaths::displayValue(map, channel, value)};
      value = entry.shown;
    }
  }

 private:
  struct Entry {
    float density = 0;
    float shown = 0;
  };

  static constexpr unsigned kIndexBits = 13;
  std::vector<Entry> entries_ = std::vector<Entry>(1U << kIndexBits);
};

}  // namespace

void Picture::set(std::size_t pixel, Rgb color) {
  const std::span<std::uint16_t> rgb = samples_.values().subspan(3 * pixel, 3);
  rgb[0] = toSample(color.red);
  rgb[1] = toSample(color.green);
  rgb[2] = toSample(color.blue);
}

Picture develop(const Scene& scene, const Layers& densities, unsigned threads) {
  constexpr unsigned kMostThreads = 32;
  const ToneTables tables(scene,
                          hasAutomaticLevels(scene)
                              ? measureLevels(densities, threads, scene.tone.curve == Curve::kLogCounts)
                              : std::vector(densities.layerCount(), Levels({}, {})));
  const ToneMap map = tables.map();
  const std::size_t width = densities.size().columns();
  const std::size_t channels = densities.layerCount();
  Picture picture(densities.size());
  threads = std::min(threads, kMostThreads);
  onThreads(threads, [&](unsigned thread) {
    std::vector<RememberedCurve> curves(channels);
    std::vector<float> values(channels * width);
    const std::size_t rows = densities.size().rows();
    for (std::size_t row = rows * thread / threads; row < rows * (thread + 1) / threads; ++row) {
      for (std::size_t channel = 0; channel < channels; ++channel) {
        const std::span<float> own = std::span(values).subspan(channel * width, width);
        densities.readRow(channel, row, own);
        curves[channel].apply(map, static_cast<int>(channel), own);
      }
      ToneMaths::PixelValues pixel{};
      for (std::size_t column = 0; column < width; ++column) {
        for (std::size_t channel = 0; channel < channels; ++channel)
          pixel.channels[channel] = values[channel * width + column];
        picture.set(row * width + column, ToneMaths::colorOf(map, pixel));
      }
    }
  });
  return picture;
}

}  // namespace gb
