#include "film/row_kernels.h"

#include <algorithm>
#include <array>

#include "vectors/highway_targets.h"

// Highway includes this file again for each target.
#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "film/row_kernels.cpp"
#include <hwy/foreach_target.h>
#include <hwy/highway.h>

HWY_BEFORE_NAMESPACE();
namespace gb::HWY_NAMESPACE {

namespace hn = hwy::HWY_NAMESPACE;

constexpr uint kRun = 256;

// The counts of the even and of the odd passes. No count reaches 2^63.
struct RunOfCounts {
  std::array<std::int64_t, kRun> even{};
  std::array<std::int64_t, kRun> odd{};

  RunOfCounts(const ChannelReader& reader, uint firstPixel, uint length) {
    const CounterLayout layout = reader.plan;
    const uint tileShift = reader.tileShift;
    const auto* plane = reinterpret_cast<const std::int64_t*>(reader.counters);
    for (uint planes = reader.planes; planes != 0; planes >>= 1U, plane += planeCounters(layout)) {
      if ((planes & 1U) == 0) continue;
      if (layout.halfBufferShift == 0 && tileShift == 0) {
        const std::int64_t* evens = plane + firstPixel;
        const std::int64_t* odds = plane + counterOf(layout, firstPixel, true);
        GB_INDEPENDENT for (std::size_t index = 0; index < length; ++index) {
          even[index] += evens[index];
          odd[index] += odds[index];
        }
        continue;
      }
      for (uint index = 0; index < length; ++index) {
        const uint pixel = firstPixel + (index << tileShift);
        even[index] += plane[pixel];
        if (hasHalfBuffer(layout, pixel)) odd[index] += plane[counterOf(layout, pixel, true)];
      }
    }
  }
};

void readFilmRow(const ChannelReader& reader, uint row, float* densities, float* noise) {
  const hn::ScalableTag<double> doubles;
  const hn::RebindToSigned<decltype(doubles)> counts;
  const hn::Rebind<float, decltype(doubles)> floats;
  const uint mirrored = reader.foldsColumns != 0 ? reader.width / 2 : 0;
  const auto perCount = hn::Set(doubles, densityPerCount(reader, row, reader.width));
  std::array<float, kRun> lights;
  std::array<float, kRun> differences;
  for (uint column = mirrored; column < reader.width; column += kRun) {
    const uint length = std::min(kRun, reader.width - column);
    const RunOfCounts run(reader, storedPixel(reader, row, column), length);
    for (std::size_t index = 0; index < length; index += hn::Lanes(doubles)) {
      const auto even = hn::LoadU(counts, &run.even[index]);
      const auto odd = hn::LoadU(counts, &run.odd[index]);
      hn::StoreU(hn::DemoteTo(floats, hn::Mul(hn::ConvertTo(doubles, hn::Add(even, odd)), perCount)), floats,
                 &lights[index]);
      if (noise == nullptr) continue;
      const auto difference =
          hn::Sub(hn::Mul(hn::ConvertTo(doubles, even), hn::Set(doubles, reader.evenWeight)),
                  hn::Mul(hn::ConvertTo(doubles, odd), hn::Set(doubles, reader.oddWeight)));
      hn::StoreU(hn::DemoteTo(floats, hn::Mul(difference, hn::Set(doubles, reader.perWeight))), floats,
                 &differences[index]);
    }
    std::copy_n(lights.begin(), length, densities + column);
    if (noise != nullptr) std::copy_n(differences.begin(), length, noise + column);
  }
  densities[mirrored] = densityAt(reader, row, mirrored);
  for (float* values : {densities, noise}) {
    if (values != nullptr) std::reverse_copy(values + reader.width - mirrored, values + reader.width, values);
  }
}

}  // namespace gb::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace gb {

HWY_EXPORT(readFilmRow);

void readFilmRow(const ChannelReader& reader, uint row, float* densities, float* noise) {
  HWY_DYNAMIC_DISPATCH(readFilmRow)(reader, row, densities, noise);
}

}  // namespace gb
#endif
