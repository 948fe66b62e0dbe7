#include "backend/cpu/walk_kernels.h"

#include <algorithm>
#include <array>
#include <bit>
#include <cstddef>
#include <cstring>
#include <limits>

#include "vectors/highway_targets.h"

#define GB_SMALL_BUNDLES

// Highway includes this file again for each target.
#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "backend/cpu/walk_kernels.cpp"
#include <hwy/foreach_target.h>
#include <hwy/highway.h>

HWY_BEFORE_NAMESPACE();
// NOLINTNEXTLINE(modernize-concat-nested-namespaces): the inner one must stay inline.
namespace gb::HWY_NAMESPACE {
inline namespace walkers {

template <class T>
struct VectorWalkJob {
  TraceSetup<T> setup;
  WalkStage<T> stage;
};

// clang-format off
#include "vectors/lanes.inl"
#include "backend/cpu/lane_list.inl"
#include "backend/cpu/walk_painter.inl"
#include "backend/cpu/walk_block.inl"
// clang-format on

template <class T>
std::unique_ptr<WalkWorker> makeWalkWorkerIn(const TracePlan& plan, HitSink& sink, std::size_t capacity) {
  // Shallow zooms of Green Fractals are common, and only they need single precision.
  if constexpr (std::is_same_v<T, float>) {
    if (plan.orbit.isRealCubic()) return std::make_unique<WalkBlock<T, kRealCubic>>(plan, sink, capacity);
  }
  if (plan.orbit.path == kQuadratic) return std::make_unique<WalkBlock<T, kQuadratic>>(plan, sink, capacity);
  if (plan.orbit.path == kProgram) return std::make_unique<WalkBlock<T, kProgram>>(plan, sink, capacity);
  return std::make_unique<WalkBlock<T, kPolynomial>>(plan, sink, capacity);
}

void makeWalkWorker(const TracePlan& plan, HitSink& sink, std::size_t capacity,
                    std::unique_ptr<WalkWorker>& worker) {
  worker = (plan.width == Width::kDouble ? makeWalkWorkerIn<double> : makeWalkWorkerIn<float>)(plan, sink,
                                                                                               capacity);
}

}  // namespace walkers
}  // namespace gb::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace gb {

HWY_EXPORT(makeWalkWorker);

std::unique_ptr<WalkWorker> makeWalkWorker(const TracePlan& plan, HitSink& sink, std::size_t capacity) {
  std::unique_ptr<WalkWorker> worker;
  HWY_DYNAMIC_DISPATCH(makeWalkWorker)(plan, sink, capacity, worker);
  return worker;
}

}  // namespace gb
#endif
