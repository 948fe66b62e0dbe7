#include "session/undo_point.h"

#include "base/platform.h"

namespace gb {

std::uint64_t UndoPoint::bytesFor(const Scene& scene) {
  // In steps times the formula's size. From the first on, a stage of walkers can take a second. From the
  // second on, a few orbits can.
  constexpr std::int64_t kLongOrbit = 100'000;
  constexpr std::int64_t kVeryLongOrbit = 5'000'000;
  constexpr std::uint64_t kSmallFilm = 64U << 20U;
  const std::int64_t work = longestLimit(scene) * scene.orbit.formula.size();
  const std::uint64_t bytes = 2 * sizeof(std::uint64_t) * countedSize(scene).pixels() * layerCountOf(scene);
  const bool isWorthIt = work >= (bytes <= kSmallFilm ? kLongOrbit : kVeryLongOrbit);
  return isWorthIt && bytes < memoryLimitBytes() / 8 ? bytes : 0;
}

void UndoPoint::copy(Tracer& tracer) {
  if (tracer.samples() == 0) return;
  const Stopwatch stopwatch;
  counts_ = {};
  counts_ = tracer.counts().copy();
  secondsToCopy_ = stopwatch.seconds();
  sinceCopy_ = {};
}

}  // namespace gb
