#include "deep/skips.h"

#include <bit>
#include <span>

#include "deep/sizes.h"

namespace gb {
namespace {

using Scaled = HostDeepMaths::Scaled;

// What a step may leave out, as a share of what it keeps.
const double kLog2Tolerance = getenv("TOL") ? atof(getenv("TOL")) : -32;
// A shorter one costs as much as its steps.
constexpr std::size_t kShortestSkip = 4;

Skip mergedSkip(HostDeepMaths& maths, const Skip& first, const Skip& second, double log2Reach) {
  using M = HostDeepMaths;
  const auto carried = [&](const ScaledPair& x) { return maths.imageUnder(second.ofDelta, M::scaledOf(x)); };
  const auto joined = [&](const ScaledPair& x, const ScaledPair& own) {
    return M::pairOf(M::add(carried(x), M::scaledOf(own)));
  };
  const double room = log2OfDifference(second.reachExponent, log2SizeOf(first.ofDeltaC) + log2Reach);
  const double reach = room <= kLog2OfZero ? kLog2OfZero : std::min(first.reachExponent, room - log2SizeOf(first.ofDelta));
  return {.reachNorm = 0,
          .reachExponent = reach,
          .length = first.length + second.length,
          .padding = 0,
          .ofDelta = {M::pairOf(carried(first.ofDelta.ofOne)), M::pairOf(carried(first.ofDelta.ofI))},
          .ofDeltaC = {joined(first.ofDeltaC.ofOne, second.ofDeltaC.ofOne),
                       joined(first.ofDeltaC.ofI, second.ofDeltaC.ofI)}};
}

// Plain deltas may take it if no product leaves a double's range, or none that counts.
Skip withPlainReach(Skip skip, bool mayUnderflow) {
  const double growth = log2SizeOf(skip.ofDelta);
  if (growth < 500 && (growth > -500 || mayUnderflow) && log2SizeOf(skip.ofDeltaC) < 300)
    skip.reachNorm = std::exp2(2 * std::max(skip.reachExponent, -1000.0));
  return skip;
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
  std::vector<Skip> waiting;
  for (std::size_t done = 1; done <= steps && !stop.stop_requested(); ++done) {
    Skip skip = linearStepFrom(tables, tables.waypoints[first + done - 1], log2Reach);
    while (!waiting.empty() && waiting.back().length == skip.length) {
      skip = mergedSkip(maths, waiting.back(), skip, log2Reach);
      waiting.pop_back();
      const auto length = static_cast<std::size_t>(skip.length);
      if (length < kShortestSkip) continue;
      const auto level = static_cast<std::size_t>(std::countr_zero(length / kShortestSkip));
      tables.skips[tables.waypoints[first + done - length].firstSkip + level] =
          withPlainReach(skip, setup.leastPlainNorm == 0);
    }
    waiting.push_back(skip);
  }
}

}  // namespace

Skip linearStepFrom(const DeepTables& tables, const Waypoint& here, double log2Reach) {
  using M = HostDeepMaths;
  const DeepSetup setup = tables.setup();
  M maths{setup};
  const Scaled zero = M::scaledOf({0, 0, 0});
  const Scaled one = M::scaledOf({1, 0, 0});
  const Scaled i = M::scaledOf({0, 1, 0});
  const Scaled z = maths.pointOf(here, zero);
  const Scaled slope = maths.slopeOver(here.anchor, M::scaledOf(here.offset), zero);
  const auto stored = [&](Scaled x) { return M::pairOf(setup.conjugated != 0 ? M::conjugate(x) : x); };
  const auto driven = [&](Scaled deltaC) { return stored(maths.sumOfTerms(0, tables.linearTerms, z, deltaC)); };
  Skip step{.reachNorm = 0,
            .reachExponent = kLog2OfZero,
            .length = 1,
            .padding = 0,
            .ofDelta = {stored(slope), stored(M::multiply(slope, i))},
            .ofDeltaC = {driven(one), driven(i)}};

  // Terms such as deltaC^2 and deltaC * delta are left out too.
  for (const DeepTerm& term : std::span(tables.terms).first(static_cast<std::size_t>(setup.stepTerms))) {
    const int degreeInC = term.cPower + term.conjugatePower;
    if (degreeInC == 1 && term.zPower == 0) continue;
    const double log2Z = log2SizeOf(M::pairOf(z));
    const double size = log2SizeOf(term.factor) + degreeInC * log2Reach - kLog2Tolerance;
    if (degreeInC > 1 && size + term.zPower * log2Z > log2SizeOf(step.ofDeltaC) + log2Reach) return step;
    if (term.zPower > 0 && size + std::log2(term.zPower) + (term.zPower - 1) * log2Z > log2SizeOf(step.ofDelta))
      return step;
  }
  // The slope is a product of the distances from the critical points, and changes no faster than they do.
  const double steady = kLog2Tolerance + log2SizeOf(here.offset) - std::log2(std::max(1, setup.degree - 1));
  step.reachExponent = std::min(steady, log2RoomAt(tables, here));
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
