#include "develop/pyramid_filter.h"

#include <algorithm>
#include <limits>
#include <utility>

namespace gb {
namespace {

constexpr std::size_t kLevels = 5;
// The halves of evenly spread samples differ by more than their sum errs.
constexpr float kTrueShareOfNoise = 0.9F;
// Of a change. The least clears away what is too faint to be told from noise. The most, where the past is
// true, keeps a preview that has found nothing there from wiping it out.
constexpr Keeping kOfAChangedScene{1, 0.15F, 1, 1};
constexpr Keeping kOfAMovedView{1.7F, 0.1F, 0.5F, 1};

Raster evenRaster(uint columns, uint rows) { return {nullptr, columns + columns % 2, rows + rows % 2}; }

Raster halfOf(const Raster& fine) { return evenRaster(fine.columns / 2, fine.rows / 2); }

std::size_t sizeOf(const Raster& raster, uint layers) {
  return std::size_t{raster.columns} * raster.rows * layers;
}

Raster fromLayer(const Raster& raster, uint layer) {
  return {rowOf(raster, layer, 0), raster.columns, raster.rows};
}

Raster fromRow(const Raster& raster, uint row) {
  return {rowOf(raster, 0, row), raster.columns, raster.rows};
}

}  // namespace

float Filtering::scale() const {
  return static_cast<float>(std::clamp(1 / (pixelSize * pixelSize), 1e-30, 1e37));
}

PyramidFilter::PyramidFilter(PassDevice& device, Filtering filtering, const Raster& result, uint channels)
    : device_(device),
      filtering_(std::move(filtering)),
      result_(result),
      channels_(channels),
      sums_(device.take((2 * std::size_t{result.rows} + 1) * channels)) {
  if (filtering_.past && (filtering_.past->channels != channels || filtering_.past->home != device.home()))
    filtering_.past.reset();
}

Raster PyramidFilter::beginStrip(uint firstRow, uint rows) {
  const uint layers = (filtering_.past ? 3 : 2) * channels_;
  stripStart_ = firstRow;
  strip_ = evenRaster(result_.columns, rows);
  levels_.resize(kLevels);
  std::vector<std::pair<Raster*, uint>> parts{{&strip_, layers}};
  for (Raster fine = strip_; Level & level : levels_) {
    fine = halfOf(fine);
    level = {fine, fine, halfOf(fine), fine};
    parts.insert(parts.end(), {{&level.rest, layers},
                               {&level.energies, layers},
                               {&level.smoothEnergies, 2 * channels_},
                               {&level.shares, channels_}});
  }
  std::size_t count = 0;
  for (const auto& [raster, itsLayers] : parts) count += sizeOf(*raster, itsLayers);
  workspace_.reset();
  workspace_ = device_.take(count);
  for (float* next = workspace_.get(); const auto& [raster, itsLayers] : parts)
    raster->values = std::exchange(next, next + sizeOf(*raster, itsLayers));
  return strip_;
}

void PyramidFilter::shrinkLevels(uint groups, const Keeping& keeping) {
  const auto run = [&](int pass, const Raster& places, uint itsGroups, PassJob job) {
    job.pass = pass;
    // All but halving go by quads.
    const uint side = pass == kHalvePass ? 1 : 2;
    job.columns = places.columns / side;
    job.rows = places.rows / side;
    job.layers = itsGroups * channels_;
    job.channels = channels_;
    device_.run(job);
  };
  for (Raster fine = strip_; const Level& level : levels_) {
    run(kHalvePass, level.rest, groups, {.from = fine, .to = level.rest, .aside = fine});
    run(kSplitPass, fine, groups, {.from = level.rest, .to = fine, .aside = level.energies});
    // The last column and row of a level may be there only to make its size even, and have no energy.
    run(kHalvePass, level.smoothEnergies, 2,
        {.from = level.energies,
         .to = level.smoothEnergies,
         .aside = {nullptr, fine.columns / 2, fine.rows / 2}});
    fine = level.rest;
  }
  for (std::size_t level = kLevels; level-- > 0;) {
    const Raster fine = level == 0 ? strip_ : levels_[level - 1].rest;
    const bool isTop = level + 1 == kLevels;
    // The top has no coarser shares, and any raster of their size will do.
    run(kSharePass, levels_[level].shares, 1,
        {.from = levels_[level].smoothEnergies,
         .to = levels_[level].shares,
         .aside = isTop ? levels_[level].smoothEnergies : levels_[level + 1].shares,
         .keeping = {keeping.caution, keeping.least, keeping.most, isTop ? 0 : keeping.followsCoarser}});
    run(kMergePass, fine, groups - 1,
        {.from = fromLayer(levels_[level].rest, channels_),
         .to = fromLayer(fine, channels_),
         .aside = levels_[level].shares,
         .factor = isTop ? keeping.most : 1});
  }
}

void PyramidFilter::blendWithPast(const Raster& kept) {
  PassJob job{.pass = kRecallPass,
              .columns = kept.columns,
              .rows = kept.rows,
              .layers = channels_,
              .from = filtering_.past->raster,
              .to = strip_,
              .aside = kept,
              .channels = channels_,
              .map = filtering_.intoPast};
  const bool isInPlace =
      job.map == PixelMap{0, 0, 1, 0} && job.from.columns == kept.columns && job.from.rows == kept.rows;
  if (isInPlace) job.pass = kRecallInPlacePass;
  device_.run(job);
  shrinkLevels(3, filtering_.trustsPast ? kOfAMovedView : kOfAChangedScene);
  job.pass = kRememberPass;
  device_.run(job);
}

void PyramidFilter::sumRows(const Raster& from, uint firstRow, uint rows, uint group) {
  const Raster sums = fromLayer({sums_.get(), 1, result_.rows}, group * channels_);
  device_.run({kSumRowsPass, 1, rows, channels_, from, fromRow(sums, firstRow), result_});
}

void PyramidFilter::endStrip(uint firstRow, uint rows) {
  if (filtering_.past || filtering_.leavesPast) {
    FilterPast kept{device_.take(sizeOf(strip_, 2 * channels_)), strip_, channels_, device_.home()};
    kept.raster.values = kept.memory.get();
    if (filtering_.past) {
      blendWithPast(kept.raster);
    } else {
      PassJob copy{kCopyPass, strip_.columns, strip_.rows, 2 * channels_, strip_, kept.raster};
      copy.keeping.least = std::numeric_limits<float>::lowest();
      device_.run(copy);
    }
    left_ = std::make_shared<const FilterPast>(std::move(kept));
  }
  const Raster light = fromRow(fromLayer(strip_, channels_), firstRow - stripStart_);
  sumRows(light, firstRow, rows, 0);
  const auto strength = static_cast<float>(filtering_.strength);
  // A view that moves is often a zoom, whose few heavy hits would leave specks.
  const bool isWary = filtering_.hasHeavyHits || (filtering_.past && filtering_.trustsPast);
  const float caution = isWary ? kOfAMovedView.caution : kTrueShareOfNoise;
  shrinkLevels(2, {strength * caution, 1 - strength, 1, filtering_.leavesPast ? 1 : 0});
  device_.run({kCopyPass, result_.columns, rows, channels_, light, fromRow(result_, firstRow)});
}

// Cutting off what fell below 0 has added light.
std::shared_ptr<const FilterPast> PyramidFilter::finish() {
  sumRows(result_, 0, result_.rows, 1);
  const Raster sums{sums_.get(), 1, result_.rows};
  const Raster factors{rowOf(sums, 2 * channels_, 0), 1, 1};
  device_.run({kBalancePass, 1, 1, channels_, sums, factors, {}, channels_, 1 / filtering_.scale()});
  device_.run({kScalePass, result_.columns, result_.rows, channels_, factors, result_});
  return left_;
}

}  // namespace gb
