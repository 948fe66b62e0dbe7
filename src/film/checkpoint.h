// All that a render needs to go on later, or elsewhere.
#pragma once

#include "film/counts.h"
#include "film/escape_map.h"
#include "kernels/picture/tone.h"

namespace gb {

// Where a render stands in its wait for a noise limit. The limit is tested at sample counts that depend on
// the film alone, so that a run can be repeated.
struct NoiseWatch {
  // 0 if there has been none.
  double limit = 0;
  std::uint64_t nextCheck = 0;
  bool isReached = false;
};

// The limits that an interrupted render has yet to reach, apart from its samples.
struct UnmetLimits {
  std::optional<double> noise{};
  std::optional<double> seconds{};
};

// An escape-time picture is traced in sweeps: the pixels' centres, then each other supersampling point.
struct EscapeWork {
  // Throws InputError if the render would not fit in memory.
  explicit EscapeWork(const Scene& scene);

  EscapeMap centers;
  // The colours of the finished sweeps. Empty without supersampling.
  PageArray<Rgb> sums;
  std::size_t sweepsDone = 0;
  // Of the first sweep.
  std::size_t rowsDone = 0;
};

std::size_t sweepCount(const Scene& scene);

// One that comes from a running render shares its memory, and holds until the next step.
struct Checkpoint {
  Scene scene;
  // Every seed that has given samples, in order.
  std::vector<std::int64_t> seeds{};
  // A seed has many independent sample streams. `counts` is from this one, and `merged` from earlier ones.
  std::uint64_t stream = 0;
  std::shared_ptr<MergedFilm> merged{};
  Counts counts{};
  NoiseWatch noiseWatch{};
  UnmetLimits unmet{};
  // In escape-time mode, in place of all the above.
  std::shared_ptr<EscapeWork> escapes{};

  [[nodiscard]] std::uint64_t mergedSamples() const { return merged ? merged->effort.samples : 0; }
  // The scene, with the sample count that repeats what has been traced.
  [[nodiscard]] Scene repeatingScene() const;
  // A copy whose densities can be traced on while these stay. Throws InputError if both do not fit in memory.
  [[nodiscard]] Checkpoint fork() const;
  // Moves the counts into the merged film, so that any tracer can go on with the next stream.
  void settle();
  // Throws InputError if `other` is of another scene, or has samples that this has.
  void merge(Checkpoint other);
};

// The key of a change between two scenes that makes the first one's counts useless for the second.
std::optional<std::string> spoilingKey(const Scene& traced, Scene wanted);
inline bool keepsCounts(const Scene& traced, const Scene& wanted) { return !spoilingKey(traced, wanted); }
// Throws InputError with that key, if there is one.
void requireCountsKept(const Scene& traced, const Scene& wanted);

}  // namespace gb
