// The steps of the denoising filter, on the host and in a CUDA kernel. film/band_filter.cpp has their order.
#pragma once

#include <cstddef>
#include <type_traits>

#include "kernels/portable.h"

namespace gb {

// Layers of one size, one after another.
struct Planes {
  float* values;
  uint columns;
  uint rows;
};

GB_FN float* rowOf(const Planes& planes, uint layer, uint row) {
  return planes.values + (std::size_t{layer} * planes.rows + row) * planes.columns;
}

GB_FN Planes fromLayer(const Planes& planes, uint layer) {
  return {rowOf(planes, layer, 0), planes.columns, planes.rows};
}

// Where the middles of a picture's pixels lie in an earlier one, counted from the middle of its first pixel.
struct PixelMap {
  float firstX;
  float firstY;
  // One pixel to the right. One down is this, turned by a right angle.
  float stepX;
  float stepY;

  bool operator==(const PixelMap&) const = default;
};

// A band keeps the share 1 - caution * (the grain's energy / its own), within these bounds.
struct Keeping {
  float caution;
  float least;
  float most;

  bool operator==(const Keeping&) const = default;
};

enum class FilterStep : std::uint8_t {
  kHalve,
  kSplit,
  kShare,
  kMerge,
  kRecall,
  kRecallInPlace,
  kRemember,
  kSumRows,
  kBalance,
  kCopy,
  kScale,
};

// A step is done for each of `columns` times `rows` places in each of `layers`, in any order.
struct FilterJob {
  FilterStep step{};
  uint columns = 0;
  uint rows = 0;
  uint layers = 0;
  Planes from{};
  Planes to{};
  Planes aside{};
  // Layers come in groups of this many.
  uint channels = 0;
  Keeping keeping{};
  PixelMap map{};
  float factor = 1;
};

// Away from the sides nothing need be clamped, which lets the host's compiler vectorise a row.
template <bool kAtSide>
struct FilterSteps {
  // Two rows of two pixels.
  struct Quad {
    float values[2][2];
  };

  GB_FN std::size_t clamped(std::size_t index, uint size) { return index < size ? index : size - 1; }
  GB_FN std::size_t before(std::size_t index) { return index > 0 ? index - 1 : 0; }
  GB_FN std::size_t across(std::size_t x, uint size) { return kAtSide ? clamped(x, size) : x; }
  GB_FN std::size_t leftOf(std::size_t x) { return kAtSide ? before(x) : x - 1; }
  GB_FN const float* rowNear(const Planes& planes, uint layer, std::size_t y) {
    return rowOf(planes, layer, static_cast<uint>(clamped(y, planes.rows)));
  }

  // Bilinear.
  GB_FN Quad doubled(const Planes& coarse, uint layer, std::size_t x, uint y) {
    const float* own = rowOf(coarse, layer, y);
    const float* beside[2] = {rowNear(coarse, layer, before(y)), rowNear(coarse, layer, y + 1)};
    const std::size_t right = across(x + 1, coarse.columns);
    Quad quad{};
    GB_UNROLL for (int down = 0; down < 2; ++down) {
      const float middle = 3 * (3 * own[x] + beside[down][x]);
      quad.values[down][0] = (middle + (3 * own[leftOf(x)] + beside[down][leftOf(x)])) / 16;
      quad.values[down][1] = (middle + (3 * own[right] + beside[down][right])) / 16;
    }
    return quad;
  }

  // With the weights 1 3 3 1 in each direction. Only as much of `from` is read as `aside` is large.
  GB_FN void halve(const FilterJob& job, uint layer, std::size_t x, uint y) {
    const uint size = job.aside.columns;
    const auto along = [&](std::size_t row) {
      const float* values = rowOf(job.from, layer, static_cast<uint>(clamped(row, job.aside.rows)));
      return values[across(leftOf(2 * x), size)] + values[across(2 * x + 2, size)] +
             3 * (values[across(2 * x, size)] + values[across(2 * x + 1, size)]);
    };
    const std::size_t top = 2 * std::size_t{y};
    rowOf(job.to, layer, y)[x] =
        (along(before(top)) + along(top + 2) + 3 * (along(top) + along(top + 1))) / 64;
  }

  // Leaves a quad of the finest band in `to`, and its energy in `aside`.
  GB_FN void split(const FilterJob& job, uint layer, std::size_t x, uint y) {
    const Quad smooth = doubled(job.from, layer, x, y);
    float energy = 0;
    GB_UNROLL for (uint down = 0; down < 2; ++down) {
      GB_UNROLL for (uint right = 0; right < 2; ++right) {
        float& value = rowOf(job.to, layer, 2 * y + down)[2 * x + right];
        value -= smooth.values[down][right];
        energy += value * value;
      }
    }
    rowOf(job.aside, layer, y)[x] = energy;
  }

  // `from` has the energies of the grain, and then those of the light.
  GB_FN void share(const FilterJob& job, uint layer, std::size_t x, uint y) {
    const Quad ofGrain = doubled(job.from, layer, x, y);
    const Quad ofLight = doubled(job.from, layer + job.channels, x, y);
    GB_UNROLL for (uint down = 0; down < 2; ++down) {
      GB_UNROLL for (uint right = 0; right < 2; ++right) {
        const float kept =
            1 - job.keeping.caution * ofGrain.values[down][right] / (ofLight.values[down][right] + 1e-35F);
        const float enough = kept > job.keeping.least ? kept : job.keeping.least;
        rowOf(job.to, layer, 2 * y + down)[2 * x + right] =
            enough < job.keeping.most ? enough : job.keeping.most;
      }
    }
  }

  // Keeps the share in `aside` of a band, and adds the coarser ones back.
  GB_FN void merge(const FilterJob& job, uint layer, std::size_t x, uint y) {
    const Quad smooth = doubled(job.from, layer, x, y);
    const Quad kept = doubled(job.aside, layer % job.channels, x, y);
    GB_UNROLL for (uint down = 0; down < 2; ++down) {
      GB_UNROLL for (uint right = 0; right < 2; ++right) {
        float& value = rowOf(job.to, layer, 2 * y + down)[2 * x + right];
        value = value * kept.values[down][right] + job.factor * smooth.values[down][right];
      }
    }
  }

  // `to` has the new grain and light, and `aside` gets the earlier ones. The light is then replaced by its
  // change, and the grain's change follows it.
  GB_FN void recall(const FilterJob& job, uint layer, std::size_t x, uint y, float grain, float light) {
    rowOf(job.aside, layer, y)[x] = grain;
    rowOf(job.aside, layer + job.channels, y)[x] = light;
    rowOf(job.to, layer + job.channels, y)[x] -= light;
    rowOf(job.to, layer + 2 * job.channels, y)[x] = rowOf(job.to, layer, y)[x] - grain;
  }

  // Where the earlier picture does not reach, the new one stands for it.
  GB_FN void recallMapped(const FilterJob& job, uint layer, std::size_t x, uint y) {
    const PixelMap& map = job.map;
    const auto column = static_cast<float>(static_cast<int>(x));
    const float atX = map.firstX + column * map.stepX - static_cast<float>(y) * map.stepY;
    const float atY = map.firstY + column * map.stepY + static_cast<float>(y) * map.stepX;
    float earlier[2] = {rowOf(job.to, layer, y)[x], rowOf(job.to, layer + job.channels, y)[x]};
    // It fades out towards its sides, which would otherwise show when the view widens.
    constexpr float kFadingShare = 0.15F;
    const auto least = [](float a, float b) { return a < b ? a : b; };
    const auto columns = static_cast<float>(job.from.columns);
    const auto rows = static_cast<float>(job.from.rows);
    const float inside = least(least(atX, columns - 1 - atX), least(atY, rows - 1 - atY));
    if (inside > 0) {
      const float trust = least(1, inside / (kFadingShare * least(columns, rows)));
      const auto left = static_cast<uint>(static_cast<int>(atX));
      const auto top = static_cast<uint>(static_cast<int>(atY));
      const auto mix = [](float a, float b, float share) { return a + share * (b - a); };
      GB_UNROLL for (uint group = 0; group < 2; ++group) {
        const auto along = [&](uint row) {
          const float* values = rowOf(job.from, layer + group * job.channels, row);
          return mix(values[left], values[left + 1], atX - static_cast<float>(left));
        };
        earlier[group] =
            mix(earlier[group], mix(along(top), along(top + 1), atY - static_cast<float>(top)), trust);
      }
    }
    recall(job, layer, x, y, earlier[0], earlier[1]);
  }

  // Adds what is left of the two changes to `aside`, and makes the sums the grain and the light.
  GB_FN void remember(const FilterJob& job, uint layer, std::size_t x, uint y) {
    float& light = rowOf(job.to, layer + job.channels, y)[x];
    rowOf(job.to, layer, y)[x] = rowOf(job.aside, layer, y)[x] +=
        rowOf(job.to, layer + 2 * job.channels, y)[x];
    light = rowOf(job.aside, layer + job.channels, y)[x] += light;
  }

  // Of the first `aside.columns` values in a row.
  GB_FN void sumRow(const FilterJob& job, uint layer, uint y) {
    constexpr uint kParts = 8;
    const float* values = rowOf(job.from, layer, y);
    float parts[kParts]{};
    std::size_t x = 0;
    for (; x + kParts <= job.aside.columns; x += kParts) {
      GB_UNROLL for (uint part = 0; part < kParts; ++part) parts[part] += values[x + part];
    }
    float sum = 0;
    for (; x < job.aside.columns; ++x) sum += values[x];
    GB_UNROLL for (const float part : parts) sum += part;
    *rowOf(job.to, layer, y) = sum;
  }

  // `from` has the rows' sums before the filter, and then after it. `to` gets what restores the light.
  GB_FN void balance(const FilterJob& job, uint layer) {
    double wanted = 0;
    double found = 0;
    for (uint y = 0; y < job.from.rows; ++y) {
      wanted += double{*rowOf(job.from, layer, y)};
      found += double{*rowOf(job.from, layer + job.channels, y)};
    }
    *rowOf(job.to, layer, 0) = found > 0 && wanted > 0 ? job.factor * static_cast<float>(wanted / found) : 0;
  }

  // What is below `keeping.least` is raised to it.
  GB_FN void copy(const FilterJob& job, uint layer, std::size_t x, uint y) {
    const float value = rowOf(job.from, layer, y)[x];
    rowOf(job.to, layer, y)[x] = value > job.keeping.least ? value : job.keeping.least;
  }

  template <FilterStep kStep>
  GB_FN void at(const FilterJob& job, uint layer, std::size_t x, uint y) {
    if constexpr (kStep == FilterStep::kHalve) halve(job, layer, x, y);
    if constexpr (kStep == FilterStep::kSplit) split(job, layer, x, y);
    if constexpr (kStep == FilterStep::kShare) share(job, layer, x, y);
    if constexpr (kStep == FilterStep::kMerge) merge(job, layer, x, y);
    if constexpr (kStep == FilterStep::kRecall) recallMapped(job, layer, x, y);
    if constexpr (kStep == FilterStep::kRecallInPlace)
      recall(job, layer, x, y, rowOf(job.from, layer, y)[x], rowOf(job.from, layer + job.channels, y)[x]);
    if constexpr (kStep == FilterStep::kRemember) remember(job, layer, x, y);
    if constexpr (kStep == FilterStep::kSumRows) sumRow(job, layer, y);
    if constexpr (kStep == FilterStep::kBalance) balance(job, layer);
    if constexpr (kStep == FilterStep::kCopy) copy(job, layer, x, y);
    if constexpr (kStep == FilterStep::kScale) rowOf(job.to, layer, y)[x] *= job.from.values[layer];
  }
};

// Calls `use` with a type whose `value` is the step.
template <class Use, int kFirst = 0>
GB_FN void withStep(FilterStep step, const Use& use) {
  constexpr auto kStep = static_cast<FilterStep>(kFirst);
  if (step == kStep) return use(std::integral_constant<FilterStep, kStep>{});
  if constexpr (kStep != FilterStep::kScale) withStep<Use, kFirst + 1>(step, use);
}

}  // namespace gb
