#include "develop/picture.h"

#include <algorithm>
#include <bit>

#include "base/explain.h"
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

// Each thread works with its own copy of `make`.
Picture pictureInStrips(ImageSize size, unsigned threads, const StripMaker& make) {
  constexpr unsigned kMostThreads = 32;
  constexpr std::size_t kPixelsInTheCache = 8192;
  const std::size_t stripRows = kPixelsInTheCache / size.columns() + 1;
  Picture picture(size);
  threads = std::min(threads, kMostThreads);
  onThreads(threads, [&](unsigned thread) {
    HostDevice host(1);
    const StripMaker own = make;
    const std::size_t end = size.rows() * (thread + 1) / threads;
    for (std::size_t row = size.rows() * thread / threads; row < end; row += stripRows) {
      own(host, row,
          {nullptr, static_cast<uint>(size.width), static_cast<uint>(std::min(stripRows, end - row))},
          {&picture.samples()[3 * row * size.columns()], 16});
    }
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
  ToneMap ofShown = map;
  ofShown.curve = kCurveNone;
  return pictureInStrips(
      densities.size(), threads,
      [&, curves = std::vector<RememberedCurve>(densities.layerCount()), values = std::vector<float>()](
          HostDevice& host, std::size_t firstRow, Raster strip, const Samples& samples) mutable {
        values.resize(curves.size() * strip.columns * strip.rows);
        strip.values = values.data();
        for (uint channel = 0; channel < curves.size(); ++channel) {
          for (uint row = 0; row < strip.rows; ++row) {
            const std::span own(rowOf(strip, channel, row), strip.columns);
            densities.readRow(channel, firstRow + row, own);
            curves[channel].apply(map, static_cast<int>(channel), own);
          }
        }
        host.develop(strip, strip.rows, ofShown, samples);
      });
}

}  // namespace gb
