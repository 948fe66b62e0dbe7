#include "develop/pass_kernels.h"

#include <algorithm>
#include <array>
#include <limits>

#include "kernels/picture/tone_maths.h"
#include "vectors/highway_targets.h"

// Highway includes this file again for each target.
#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "develop/pass_kernels.cpp"
#include <hwy/foreach_target.h>
#include <hwy/highway.h>

HWY_BEFORE_NAMESPACE();
namespace gb::HWY_NAMESPACE {

#include "vectors/lanes.inl"

// It rounds as ToneMaths does.
struct VectorColors : VectorMaths<float, false> {
  struct Shade {
    Real red;
    Real green;
    Real blue;
  };
  using Floats = std::array<float, Real::kCount>;

  GB_FN Real rankOf(const ToneMap& map, int channel, Real value) {
    Floats values;
    value.store(values.data());
    for (float& each : values) each = ToneMaths::rankOf(map, channel, each);
    return Real::load(values.data());
  }

  GB_FN Shade paletteEntry(const ToneMap& map, Real index) {
    const Real first = index * Real(3);
    return {gathered(&map.palette->red, first), gathered(&map.palette->green, first),
            gathered(&map.palette->blue, first)};
  }

  // The last bundle of a row may reach past its end.
  GB_FN Real valueAt(const Raster& raster, uint layer, std::size_t x, uint y) {
    const float* first = rowOf(raster, layer, y) + x;
    if (x + Real::kCount <= raster.columns) return Real::load(first);
    Floats values{};
    std::copy_n(first, raster.columns - x, values.begin());
    return Real::load(values.data());
  }

  GB_FN Real columnAt(std::size_t x) {
    Real columns;
    for (std::size_t vector = 0; vector < kVectors; ++vector)
      columns.v[vector] = hn::Iota(Real::kTag, static_cast<float>(x + vector * Real::kEach));
    return columns;
  }

  // Faster than a gather. It needs columns that rise more slowly than the lanes, and a vector of padding.
  GB_FN Real valueIn(const Raster& raster, uint layer, Real column, uint y) {
    const hn::ScalableTag<std::int32_t> words;
    Real values;
    GB_UNROLL for (std::size_t vector = 0; vector < kVectors; ++vector) {
      const auto columns = truncated(column.v[vector]);
      const std::int32_t first = hn::GetLane(columns);
      values.v[vector] =
          hn::TableLookupLanes(hn::LoadU(Real::kTag, rowOf(raster, layer, y) + first),
                               hn::IndicesFromVec(Real::kTag, hn::Sub(columns, hn::Set(words, first))));
    }
    return values;
  }

  GB_FN void setValue(const Raster& raster, uint layer, std::size_t x, uint y, Real value) {
    float* first = rowOf(raster, layer, y) + x;
    if (x + Real::kCount <= raster.columns) return value.store(first);
    Floats values;
    value.store(values.data());
    std::copy_n(values.begin(), raster.columns - x, first);
  }

  // As toSample() does.
  GB_FN auto samplesOf(Real t, std::size_t vector) {
    const hn::ScalableTag<std::int32_t> words;
    const auto doubled = truncated((clipToUnit(t) * Real(2 * 65535.0F)).v[vector]);
    return hn::DemoteTo(hn::Rebind<std::uint16_t, decltype(words)>(),
                        hn::ShiftRight<1>(hn::Add(doubled, hn::Set(words, 1))));
  }

  GB_FN void storePixel(const PassJob& job, std::size_t x, uint y, Shade color) {
    std::array<std::uint16_t, 3 * Real::kCount> samples;
    GB_UNROLL for (std::size_t vector = 0; vector < kVectors; ++vector) {
      const auto red = samplesOf(color.red, vector);
      hn::StoreInterleaved3(red, samplesOf(color.green, vector), samplesOf(color.blue, vector),
                            hn::DFromV<decltype(samplesOf(color.red, 0))>(),
                            &samples[3 * vector * Real::kEach]);
    }
    std::copy_n(samples.begin(), 3 * std::min(Real::kCount, job.columns - x),
                static_cast<std::uint16_t*>(job.samples.values) + 3 * (std::size_t{y} * job.columns + x));
  }

  // clang-format off
#include "kernels/picture/tone.inl"
#include "kernels/picture/finish.inl"
#include "kernels/picture/colors.inl"
  // clang-format on
};

template <int kPass>
HWY_NOINLINE void passOverRow(const PassJob& shared, uint layer, uint y) {
  std::size_t x = 0;
  if constexpr (kPass >= kSpreadPass) {
    for (; x < shared.columns; x += VectorColors::Real::kCount)
      VectorColors::doColorPass(kPass, shared, layer, x, y);
  } else {
    // The compiler vectorises these itself. With a copy of the job, it knows that no store changes it.
    constexpr std::size_t kNearTheEnd = 3;
    const PassJob job = shared;
    Passes<true>::doPass(kPass, job, layer, x++, y);
    const std::size_t end = job.columns - std::min<std::size_t>(job.columns, kNearTheEnd);
    GB_INDEPENDENT for (; x < end; ++x) Passes<false>::doPass(kPass, job, layer, x, y);
    for (; x < job.columns; ++x) Passes<true>::doPass(kPass, job, layer, x, y);
  }
}

void runPassOnRow(const PassJob& job, uint layer, uint y) {
  withPass(job.pass, [&](auto pass) { passOverRow<decltype(pass)::value>(job, layer, y); });
}

}  // namespace gb::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace gb {

HWY_EXPORT(runPassOnRow);

void runPassOnRow(const PassJob& job, uint layer, uint y) {
  HWY_DYNAMIC_DISPATCH(runPassOnRow)(job, layer, y);
}

}  // namespace gb
#endif
