#include "deep/skips.h"

#include <bit>
#include <span>

namespace gb {
namespace {

using Scaled = HostDeepMaths::Scaled;

// What a step may leave out, as a share of what it keeps. At a well-known place in the valley of seahorses,
// -32 gets 97% of the pixels right, this 98%, and a finer one no more.
constexpr double kLog2Tolerance = -36;
// The shortest skip's steps then grow by less than twice what the maps say.
constexpr double kLog2RoughTolerance = -3;

LinearRun merged(HostDeepMaths& maths, const LinearRun& first, const LinearRun& second, double log2Reach) {
  using M = HostDeepMaths;
  const auto carried = [&](const ScaledPair& x) { return maths.imageUnder(second.ofDelta, M::scaledOf(x)); };
  const auto joined = [&](const ScaledPair& x, const ScaledPair& own) {
    return M::pairOf(M::add(carried(x), M::scaledOf(own)));
  };
  const auto reachOf = [drift = log2SizeOf(first.ofDeltaC) + log2Reach, growth = log2SizeOf(first.ofDelta)](
                           double own, double next) {
    const double room = log2OfDifference(next, drift);
    return room <= kLog2OfZero ? kLog2OfZero : std::min(own, room - growth);
  };
  return {
      first.length + second.length,
      {M::pairOf(carried(first.ofDelta.ofOne)), M::pairOf(carried(first.ofDelta.ofI))},
      {joined(first.ofDeltaC.ofOne, second.ofDeltaC.ofOne), joined(first.ofDeltaC.ofI, second.ofDeltaC.ofI)},
      reachOf(first.reach, second.reach),
      reachOf(first.roughReach, second.roughReach)};
}

// Plain deltas may take it if no product leaves a double's range, or none that counts.
Skip skipOf(const LinearRun& run, bool mayUnderflow) {
  const double growth = log2SizeOf(run.ofDelta);
  const bool suitsPlain = growth < 500 && (growth > -500 || mayUnderflow) && log2SizeOf(run.ofDeltaC) < 300;
  const auto normOf = [&](double reach) { return suitsPlain ? std::exp2(2 * std::max(reach, -1000.0)) : 0; };
  return {normOf(run.reach), run.reach, normOf(run.roughReach), run.length, 0, run.ofDelta, run.ofDeltaC};
}

// The waypoints from `first` on, in a run of `steps`. A skip starts at a multiple of its length.
void buildSkipsAlong(DeepTables& tables, std::size_t first, std::size_t steps, double log2Reach,
                     const std::stop_token& stop) {
  for (std::size_t done = 0; done + kShortestSkip <= steps; done += kShortestSkip) {
    Waypoint& here = tables.waypoints[first + done];
    here.firstSkip = static_cast<uint>(tables.skips.size());
    here.skipCount = 0;
    for (std::size_t length = kShortestSkip; done % length == 0 && done + length <= steps; length *= 2)
      ++here.skipCount;
    tables.skips.resize(tables.skips.size() + here.skipCount);
  }
  const DeepSetup setup = tables.setup();
  HostDeepMaths maths{setup};
  // Those that wait for a partner, from long to short.
  std::vector<LinearRun> waiting;
  for (std::size_t done = 1; done <= steps && !stop.stop_requested(); ++done) {
    LinearRun run = linearStepFrom(tables, tables.waypoints[first + done - 1], log2Reach);
    while (!waiting.empty() && waiting.back().length == run.length) {
      run = merged(maths, waiting.back(), run, log2Reach);
      waiting.pop_back();
      const auto length = static_cast<std::size_t>(run.length);
      if (length < kShortestSkip) continue;
      const auto level = static_cast<std::size_t>(std::countr_zero(length / kShortestSkip));
      tables.skips[tables.waypoints[first + done - length].firstSkip + level] =
          skipOf(run, setup.leastPlainNorm == 0);
    }
    waiting.push_back(run);
  }
}

}  // namespace

LinearRun linearStepFrom(const DeepTables& tables, const Waypoint& here, double log2Reach) {
  using M = HostDeepMaths;
  const DeepSetup setup = tables.setup();
  M maths{setup};
  const Scaled zero = M::scaledOf({0, 0, 0});
  const Scaled one = M::scaledOf({1, 0, 0});
  const Scaled i = M::scaledOf({0, 1, 0});
  const Scaled z = maths.pointOf(here, zero);
  const Scaled slope = maths.slopeOver(here.anchor, M::scaledOf(here.offset), zero);
  const auto stored = [&](Scaled x) { return M::pairOf(setup.conjugated != 0 ? M::conjugate(x) : x); };
  const auto driven = [&](Scaled deltaC) {
    return stored(maths.sumOfTerms(0, tables.linearTerms, z, deltaC));
  };
  LinearRun step{.ofDelta = {stored(slope), stored(M::multiply(slope, i))},
                 .ofDeltaC = {driven(one), driven(i)}};

  // Terms such as deltaC^2 and deltaC * delta are left out too.
  for (const DeepTerm& term : std::span(tables.terms).first(static_cast<std::size_t>(setup.stepTerms))) {
    const int degreeInC = term.cPower + term.conjugatePower;
    if (degreeInC == 1 && term.zPower == 0) continue;
    const double log2Z = log2SizeOf(M::pairOf(z));
    const double size = log2SizeOf(term.factor) + degreeInC * log2Reach - kLog2Tolerance;
    if (degreeInC > 1 && size + term.zPower * log2Z > log2SizeOf(step.ofDeltaC) + log2Reach) return step;
    if (term.zPower > 0 &&
        size + std::log2(term.zPower) + (term.zPower - 1) * log2Z > log2SizeOf(step.ofDelta))
      return step;
  }
  // The slope is a product of the distances from the critical points, and changes no faster than they do.
  const double steady = log2SizeOf(here.offset) - std::log2(std::max(1, setup.degree - 1));
  const double room = log2RoomAt(tables, here);
  step.reach = std::min(steady + kLog2Tolerance, room);
  step.roughReach = std::min(steady + kLog2RoughTolerance, room - 1);
  return step;
}

double log2RoomAt(const DeepTables& tables, const Waypoint& here) {
  return here.margin > 0 ? std::log2(here.margin) + here.marginExponent - tables.log2Diameter : kLog2OfZero;
}

void buildSkips(DeepTables& tables, double log2Reach, const std::stop_token& stop) {
  tables.skips.clear();
  tables.skips.reserve(2 * tables.waypoints.size() / kShortestSkip);
  for (std::size_t first = 0, last = 0; last < tables.waypoints.size(); ++last) {
    if (tables.waypoints[last].isLast == 0) continue;
    // At a critical point, the first step is never linear.
    buildSkipsAlong(tables, first + 1, last - first - 1, log2Reach, stop);
    first = last + 1;
  }
}

}  // namespace gb
