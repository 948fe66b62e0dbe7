#include "film/band_filter.h"

#include <algorithm>
#include <limits>
#include <utility>

namespace gb {
namespace {

constexpr std::size_t kBands = 5;
// The halves of evenly spread samples differ by more than their sum errs.
constexpr float kTrueShareOfGrain = 0.9F;
// Of a change. The least clears away what is too faint to be told from grain. The most, where the past is
// true, keeps a preview that has found nothing there from wiping it out.
constexpr Keeping kOfAChangedScene{1, 0.25F, 1};
constexpr Keeping kOfAMovedView{1.2F, 0.1F, 0.5F};

Planes evenPlanes(uint columns, uint rows) { return {nullptr, columns + columns % 2, rows + rows % 2}; }

Planes halfOf(const Planes& fine) { return evenPlanes(fine.columns / 2, fine.rows / 2); }

std::size_t sizeOf(const Planes& planes, uint layers) {
  return std::size_t{planes.columns} * planes.rows * layers;
}

Planes fromRow(const Planes& planes, uint row) {
  return {rowOf(planes, 0, row), planes.columns, planes.rows};
}

}  // namespace

float Filtering::scale() const {
  return static_cast<float>(std::clamp(1 / (pixelSize * pixelSize), 1e-30, 1e37));
}

BandFilter::BandFilter(FilterDevice& device, Filtering filtering, const Planes& result, uint channels)
    : device_(device),
      filtering_(std::move(filtering)),
      result_(result),
      channels_(channels),
      sums_(device.take((2 * std::size_t{result.rows} + 1) * channels)) {
  if (filtering_.past && (filtering_.past->channels != channels || filtering_.past->home != device.home()))
    filtering_.past.reset();
}

Planes BandFilter::beginStrip(uint firstRow, uint rows) {
  const uint layers = (filtering_.past ? 3 : 2) * channels_;
  stripStart_ = firstRow;
  strip_ = evenPlanes(result_.columns, rows);
  levels_.resize(kBands);
  std::vector<std::pair<Planes*, uint>> parts{{&strip_, layers}};
  for (Planes fine = strip_; Level & level : levels_) {
    fine = halfOf(fine);
    level = {fine, fine, halfOf(fine), fine};
    parts.insert(parts.end(), {{&level.rest, layers},
                               {&level.energies, layers},
                               {&level.smoothEnergies, 2 * channels_},
                               {&level.shares, channels_}});
  }
  std::size_t count = 0;
  for (const auto& [planes, itsLayers] : parts) count += sizeOf(*planes, itsLayers);
  workspace_.reset();
  workspace_ = device_.take(count);
  for (float* next = workspace_.get(); const auto& [planes, itsLayers] : parts)
    planes->values = std::exchange(next, next + sizeOf(*planes, itsLayers));
  return strip_;
}

void BandFilter::shrinkBands(uint groups, const Keeping& keeping) {
  const auto run = [&](FilterStep step, const Planes& places, uint itsGroups, FilterJob job) {
    job.step = step;
    // All but halving go by quads.
    const uint side = step == FilterStep::kHalve ? 1 : 2;
    job.columns = places.columns / side;
    job.rows = places.rows / side;
    job.layers = itsGroups * channels_;
    job.channels = channels_;
    job.keeping = keeping;
    device_.run(job);
  };
  for (Planes fine = strip_; const Level& level : levels_) {
    run(FilterStep::kHalve, level.rest, groups, {.from = fine, .to = level.rest, .aside = fine});
    run(FilterStep::kSplit, fine, groups, {.from = level.rest, .to = fine, .aside = level.energies});
    // The last column and row of a level may be there only to make its size even, and have no energy.
    run(FilterStep::kHalve, level.smoothEnergies, 2,
        {.from = level.energies,
         .to = level.smoothEnergies,
         .aside = {nullptr, fine.columns / 2, fine.rows / 2}});
    run(FilterStep::kShare, level.shares, 1, {.from = level.smoothEnergies, .to = level.shares});
    fine = level.rest;
  }
  for (std::size_t band = kBands; band-- > 0;) {
    const Planes fine = band == 0 ? strip_ : levels_[band - 1].rest;
    run(FilterStep::kMerge, fine, groups - 1,
        {.from = fromLayer(levels_[band].rest, channels_),
         .to = fromLayer(fine, channels_),
         .aside = levels_[band].shares,
         .factor = band + 1 == kBands ? keeping.most : 1});
  }
}

void BandFilter::blendWithPast(const Planes& kept) {
  FilterJob job{.step = FilterStep::kRecall,
                .columns = kept.columns,
                .rows = kept.rows,
                .layers = channels_,
                .from = filtering_.past->planes,
                .to = strip_,
                .aside = kept,
                .channels = channels_,
                .map = filtering_.intoPast};
  const bool isInPlace =
      job.map == PixelMap{0, 0, 1, 0} && job.from.columns == kept.columns && job.from.rows == kept.rows;
  if (isInPlace) job.step = FilterStep::kRecallInPlace;
  device_.run(job);
  shrinkBands(3, filtering_.trustsPast ? kOfAMovedView : kOfAChangedScene);
  job.step = FilterStep::kRemember;
  device_.run(job);
}

void BandFilter::sumRows(const Planes& from, uint firstRow, uint rows, uint group) {
  const Planes sums = fromLayer({sums_.get(), 1, result_.rows}, group * channels_);
  device_.run({FilterStep::kSumRows, 1, rows, channels_, from, fromRow(sums, firstRow), result_});
}

void BandFilter::endStrip(uint firstRow, uint rows) {
  if (filtering_.past || filtering_.leavesPast) {
    FilterPast kept{device_.take(sizeOf(strip_, 2 * channels_)), strip_, channels_, device_.home()};
    kept.planes.values = kept.memory.get();
    if (filtering_.past) {
      blendWithPast(kept.planes);
    } else {
      device_.run({FilterStep::kCopy,
                   strip_.columns,
                   strip_.rows,
                   2 * channels_,
                   strip_,
                   kept.planes,
                   {},
                   0,
                   Keeping{.caution = 0, .least = std::numeric_limits<float>::lowest(), .most = 0}});
    }
    left_ = std::make_shared<const FilterPast>(std::move(kept));
  }
  const Planes light = fromRow(fromLayer(strip_, channels_), firstRow - stripStart_);
  sumRows(light, firstRow, rows, 0);
  const auto strength = static_cast<float>(filtering_.strength);
  // A view that moves is often a zoom, whose few heavy hits would leave specks.
  const float caution = filtering_.past && filtering_.trustsPast ? kOfAMovedView.caution : kTrueShareOfGrain;
  shrinkBands(2, {strength * caution, 1 - strength, 1});
  device_.run({FilterStep::kCopy, result_.columns, rows, channels_, light, fromRow(result_, firstRow)});
}

// Cutting off what fell below 0 has added light.
std::shared_ptr<const FilterPast> BandFilter::finish() {
  sumRows(result_, 0, result_.rows, 1);
  const Planes sums{sums_.get(), 1, result_.rows};
  const Planes factors{rowOf(sums, 2 * channels_, 0), 1, 1};
  device_.run(
      {FilterStep::kBalance, 1, 1, channels_, sums, factors, {}, channels_, {}, {}, 1 / filtering_.scale()});
  device_.run({FilterStep::kScale, result_.columns, result_.rows, channels_, factors, result_});
  return left_;
}

}  // namespace gb
