// The arguments of the kernels that read a film where it was counted.
#pragma once

#include "kernels/picture/passes.h"
#include "kernels/picture/resolve.h"

namespace gb {

// A fixed number of partial sums, so that every card rounds the noise alike.
inline constexpr uint kNoiseWarps = 128;

struct FilmSummary {
  NoiseSums noise[kMaxChannels][kNoiseWarps];
  Extremes extremes[kMaxChannels];
  // The bits of the greatest density before any filter.
  uint peaks[kMaxChannels];
  // The densities above zero, by their rankBin(). Last, so that only the channels in use need be copied.
  uint bins[kMaxChannels][kRankBins];
};

struct FilmJob {
  ChannelReader channels[kMaxChannels];
  FilmSummary* summary;
  // If not null, it gets the densities, one channel after another.
  float* densities;
  // If not null, these are measured in place of the channels' own.
  const float* filtered;
};

// Fills the rasters from `firstRow` on, for the passes. Beyond the picture they repeat its last row and
// column.
struct ReadingJob {
  ChannelReader channels[kMaxChannels];
  Raster densities;
  // It may have no values.
  Raster noise;
  uint firstRow;
  float scale;
  // See FilmSummary. Only for a job with noise.
  uint* peaks;
};

}  // namespace gb
