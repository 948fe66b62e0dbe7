// What the sampler of one trace needs to know of its scene.
#pragma once

#include "plan/trace_options.h"

namespace gb {

struct SamplerSetup {
  Method method = Method::kAdaptive;
  std::uint64_t seed = 0;
  // Each of a seed's streams has other samples.
  std::uint64_t stream = 0;
  // The sampled region's width over its height.
  double regionAspect = 1;
  // Cells get no finer than the tracer's numbers can tell apart.
  int mostHalvings = 0;
  // Whether the tallies tell of near misses.
  bool watchesDistance = false;
  bool drawsCycles = false;
  // The passes are shared between moments.
  bool blurs = false;
  // For a GPU, which a small round leaves mostly idle.
  bool largeRounds = false;
  // If not 0, about this many samples will be drawn. They make one round, which learns for prior() alone.
  std::uint64_t previewSamples = 0;
  std::size_t mostCells = 0;
  std::size_t pixels = 0;
  float distinctHits = 1;
  // The escape time at which the band after the last gap begins, or 0 if the channels leave no gap.
  int firstStepAfterGap = 0;
  // The escape times that any channel takes lie between these.
  int shortestOrbit = 0;
  int longestOrbit = 0;
  // For each channel of the trace, a bit for each plane that it sums.
  std::vector<std::uint32_t> channelPlanes;
  // From a similar scene, to start from. The density is the same with any, but the bytes are not.
  std::shared_ptr<const Prior> prior{};
};

}  // namespace gb
