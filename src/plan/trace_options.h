// What a back end is told besides the scene.
#pragma once

#include <memory>
#include <optional>
#include <vector>

#include "base/communicator.h"
#include "develop/pyramid_filter.h"
#include "film/counts.h"
#include "scene/scene.h"

namespace gb {

struct Prior;
// What the samplers of a tracer have learnt, one for each of its traces.
using Priors = std::vector<std::shared_ptr<const Prior>>;

struct PreviewOptions {
  // About this many will be traced. A GPU gets them in one call, and queues the frame behind them.
  std::uint64_t samples = 0;
  Filtering filtering{};
};

struct TraceOptions {
  // A head start from a similar scene. The same scene alone will then not repeat the bytes.
  Priors priors{};
  // For motion blur: scenes that differ in view, coefficients and radius, and take turns with the samples.
  std::vector<Scene> moments{};
  // Each of a seed's streams has other samples.
  std::uint64_t stream = 0;
  // To go on from, if Backend::canContinue() says so. A rank that does not lead has no film in them.
  Counts counts{};
  // What the caller holds besides.
  std::uint64_t otherBytes = 0;
  // Its ranks share the samples, and must all make the same calls. Only the leader's film is whole.
  Communicator* ranks = &soloCommunicator();
  // Whether the sampler's rounds are sized for a GPU. If not set, the back end decides.
  std::optional<bool> largeRounds{};
  std::optional<PreviewOptions> preview{};
  // Set if the caller can undo an interrupted call: the seconds of tracing that it has left, or infinity.
  std::optional<double> cutsAfter{};
  // For `bench`: every cell has the weight 1, so the counters sum to the number of adds. Not for walkers.
  bool countsAdds = false;
};

// Rows are best asked for in strips of this many.
inline constexpr std::size_t kEscapeStripRows = 8;

// Some rows of an escape-time picture, at one place within each pixel.
struct EscapeRows {
  std::size_t first = 0;
  std::size_t count = 0;
  // In pixels, from the top left corner.
  double across = 0.5;
  double down = 0.5;
  // See DeepPlanner::prepare().
  bool isPreview = false;
};

}  // namespace gb
