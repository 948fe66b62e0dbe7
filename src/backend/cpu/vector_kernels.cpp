#include "backend/cpu/vector_kernels.h"

#include <algorithm>
#include <array>
#include <bit>
#include <limits>
#include <numeric>
#include <utility>

#include "backend/cpu/stages.h"
#include "base/platform.h"
#include "kernels/orbit/scalar_maths.h"
#include "vectors/highway_targets.h"

// Highway includes this file again for each target.
#undef HWY_TARGET_INCLUDE
#define HWY_TARGET_INCLUDE "backend/cpu/vector_kernels.cpp"
#include <hwy/foreach_target.h>
#include <hwy/highway.h>

HWY_BEFORE_NAMESPACE();
namespace gb::HWY_NAMESPACE {

// clang-format off
#include "vectors/lanes.inl"
#include "backend/cpu/orbit_queue.inl"
#include "backend/cpu/spotter.inl"
#include "backend/cpu/spectrum_brush.inl"
#include "backend/cpu/painter.inl"
#include "backend/cpu/staged_worker.inl"
#include "backend/cpu/escape_strip.inl"
// clang-format on

template <class T>
std::unique_ptr<Worker> makeWorkerIn(const TracePlan& plan, HitSink& sink) {
  if (plan.orbit.path == kQuadratic) return std::make_unique<StagedWorker<T, kQuadratic>>(plan, sink);
  if (plan.orbit.folding) return std::make_unique<StagedWorker<T, kFolded>>(plan, sink);
  if (plan.orbit.path == kProgram) return std::make_unique<StagedWorker<T, kProgram>>(plan, sink);
  if (plan.orbit.isRealCubic()) return std::make_unique<StagedWorker<T, kRealCubic>>(plan, sink);
  return std::make_unique<StagedWorker<T, kPolynomial>>(plan, sink);
}

void makeWorker(const TracePlan& plan, HitSink& sink, std::unique_ptr<Worker>& worker) {
  worker = plan.width == Width::kDouble ? makeWorkerIn<double>(plan, sink) : makeWorkerIn<float>(plan, sink);
}

template <class T>
void traceEscapeStripIn(const EscapePlan& plan, std::size_t firstRow, std::size_t rows, EscapeMap& map,
                        const std::stop_token& stop) {
  if (plan.orbit.path == kQuadratic) {
    EscapeStrip<T, kQuadratic>(plan, firstRow, rows, map).trace(stop);
  } else if (plan.orbit.folding) {
    EscapeStrip<T, kFolded>(plan, firstRow, rows, map).trace(stop);
  } else if (plan.orbit.path == kPolynomial) {
    EscapeStrip<T, kPolynomial>(plan, firstRow, rows, map).trace(stop);
  } else {
    EscapeStrip<T, kProgram>(plan, firstRow, rows, map).trace(stop);
  }
}

void traceEscapeStrip(const EscapePlan& plan, std::size_t firstRow, std::size_t rows, EscapeMap& map,
                      const std::stop_token& stop) {
  (plan.wide ? traceEscapeStripIn<double> : traceEscapeStripIn<float>)(plan, firstRow, rows, map, stop);
}

const char* targetName() { return HWY_TARGET == HWY_AVX3 ? "AVX-512" : hwy::TargetName(HWY_TARGET); }
std::size_t doubleLanes() { return hwy::HWY_NAMESPACE::Lanes(hwy::HWY_NAMESPACE::ScalableTag<double>()); }

}  // namespace gb::HWY_NAMESPACE
HWY_AFTER_NAMESPACE();

#if HWY_ONCE
namespace gb {

HWY_EXPORT(makeWorker);
HWY_EXPORT(traceEscapeStrip);
HWY_EXPORT(targetName);
HWY_EXPORT(doubleLanes);

std::unique_ptr<Worker> makeWorker(const TracePlan& plan, HitSink& sink) {
  std::unique_ptr<Worker> worker;
  HWY_DYNAMIC_DISPATCH(makeWorker)(plan, sink, worker);
  return worker;
}

void traceEscapeStrip(const EscapePlan& plan, std::size_t firstRow, std::size_t rows, EscapeMap& map,
                      const std::stop_token& stop) {
  HWY_DYNAMIC_DISPATCH(traceEscapeStrip)(plan, firstRow, rows, map, stop);
}

std::string instructionSetName() { return HWY_DYNAMIC_DISPATCH(targetName)(); }
std::size_t doublesPerVector() { return HWY_DYNAMIC_DISPATCH(doubleLanes)(); }

}  // namespace gb
#endif
