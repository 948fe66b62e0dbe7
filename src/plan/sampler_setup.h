// What the sampler of one trace needs to know of its scene.
#pragma once

#include <array>

#include "plan/trace_options.h"

namespace gb {

// How the samples are chosen. The last three are what the method `adaptive` comes to.
enum class Policy : std::uint8_t {
  kRandom,
  kUniform,
  // Rounds of cells, each learnt from the last.
  kCells,
  // One round with the prior's cells, which learns only for the next preview.
  kCellPreview,
  // For a close view.
  kWalkers,
};

struct SamplerSetup {
  // The random bits of a round or an epoch.
  [[nodiscard]] std::array<std::uint32_t, 2> keyOf(std::uint64_t number) const;

  Policy policy = Policy::kCells;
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
  // See TraceOptions.
  bool countsAdds = false;
  // If not 0, about this many samples will be drawn.
  std::uint64_t previewSamples = 0;
  // See wholeSpanOf().
  double wholeSpan = 0;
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
