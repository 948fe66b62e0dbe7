// The arguments of the kernels that read a film where it was counted.
#pragma once

#include "kernels/filter.h"
#include "kernels/resolve.h"

namespace gb {

// A fixed number of partial sums, so that every card rounds the noise alike.
inline constexpr uint kNoiseWarps = 128;

struct FilmSummary {
  NoiseSums noise[kMaxChannels][kNoiseWarps];
  Extremes extremes[kMaxChannels];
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

// See BandFilter::beginStrip().
struct FilterInputJob {
  ChannelReader channels[kMaxChannels];
  uint channelCount;
  Planes strip;
  float scale;
};

// Colours `pixelCount` pixels from the start of `firstRow`.
struct PictureJob {
  ChannelReader channels[kMaxChannels];
  // As in a FilmJob.
  const float* filtered;
  ToneMap tone;
  // Red, green and blue for each pixel. One of the two is null.
  std::uint8_t* eightBits;
  std::uint16_t* sixteenBits;
  uint firstRow;
  uint pixelCount;
};

}  // namespace gb
