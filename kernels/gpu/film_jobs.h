// The arguments of the kernels that read a film where it was counted.
#pragma once

#include "kernels/picture/passes.h"
#include "kernels/picture/resolve.h"

GB_BEGIN_NAMESPACE

// A fixed number of partial sums, so that every card rounds the noise alike.
GB_CONSTANT uint kNoiseWarps = 128U;

struct FilmSummary {
  NoiseSums noise[kSpectrumAndSum][kNoiseWarps];
  Extremes extremes[kSpectrumAndSum];
  // The bits of the greatest density before any filter.
  uint peaks[kSpectrumAndSum];
  // The densities above zero, by their rankBin(). Last, so that only the channels in use need be copied.
  uint bins[kSpectrumAndSum][kRankBins];
};

// Fills the rasters from `firstRow` on. Beyond the picture they repeat its last row and column. With noise,
// it also finds the peaks.
GB_CONSTANT int kReadFilm = 0;
// These two read `densities`, if that has columns, and otherwise the film.
GB_CONSTANT int kFindExtremes = 1;
GB_CONSTANT int kCountBins = 2;
GB_CONSTANT int kSumNoise = 3;

struct FilmJob {
  ChannelReader channels[kSpectrumAndSum] GB_ZERO;
  GB_POINTER(FilmSummary) summary GB_ZERO;
  Raster densities GB_ZERO;
  // It may have no columns.
  Raster noise GB_ZERO;
  uint firstRow GB_ZERO;
  float scale GB_ZERO;
};

GB_END_NAMESPACE
