#include "deep/reference_orbits.h"

#include <fmt/format.h>

#include <algorithm>
#include <climits>

#include "base/error.h"
#include "base/platform.h"
#include "deep/critical_points.h"
#include "deep/sizes.h"
#include "deep/skips.h"
#include "scene/numbers.h"

namespace gb {
namespace {

OrbitExpansion expansionAtCenter(const Scene& scene, unsigned bits) {
  std::optional<OrbitExpansion> formula =
      expandOrbit(scene.orbit, scene.coefficients, {scene.view.center, bits});
  if (!formula) throw InputError("this is no polynomial at the view's centre", {.key = "orbit.formula"});
  return std::move(*formula);
}

int appendTerms(const Terms& terms, int leastDegreeInC, int greatestDegreeInC, std::vector<DeepTerm>& all) {
  int count = 0;
  for (const auto& [monomial, factor] : terms) {
    if (monomial.degreeInC() < leastDegreeInC || monomial.degreeInC() > greatestDegreeInC) continue;
    all.push_back({factor.scaled(), monomial.z, monomial.deltaC, monomial.conjugateDeltaC, 0});
    ++count;
  }
  return count;
}

void requireRoomFor(std::size_t waypoints) {
  // With its share of the skips, and of the array that it moves to.
  constexpr std::uint64_t kBytesEach = 3 * sizeof(Waypoint) + sizeof(Skip) / 2;
  if (waypoints * kBytesEach <= memoryLimitBytes()) return;
  throw InputError(fmt::format("the reference orbit needs more than {} of memory; a limit below {} would fit",
                               describeBytes(static_cast<double>(memoryLimitBytes())), waypoints / 2),
                   {.key = "escape_time.max_iterations"});
}

}  // namespace

ReferenceOrbits::ReferenceOrbits(const Scene& scene)
    : scene_(scene),
      limit_(iterationLimit(scene)),
      log2Reach_(log2ViewRadius(scene)),
      bits_(bitsFor(scene)),
      formula_(expansionAtCenter(scene, bits_)),
      anchors_(criticalPointsOf(powersOf(formula_.step, bits_))),
      starts_{powersOf(formula_.start, bits_).front()} {
  // Any point will do where there is no critical one.
  if (anchors_.empty()) anchors_ = starts_;
  describeFormula();
  for (const BigComplex& anchor : anchors_) {
    if (tables_.formula.startTerms > 0 || !(anchor - starts_.front()).isZero()) starts_.push_back(anchor);
  }
}

void ReferenceOrbits::describeFormula() {
  const std::vector<BigComplex> powers = powersOf(formula_.step, bits_);
  DeepSetup& facts = tables_.formula;
  tables_.log2Diameter = std::log2(2 * scene_.orbit.escapeRadius);
  tables_.linearTerms = appendTerms(formula_.step, 1, 1, tables_.terms);
  facts.stepTerms = tables_.linearTerms + appendTerms(formula_.step, 2, INT_MAX, tables_.terms);
  facts.startTerms = appendTerms(formula_.start, 1, INT_MAX, tables_.terms);
  for (const BigComplex& anchor : anchors_) {
    tables_.anchors.push_back({anchor.scaled(), 0, 0});
    const std::vector<BigComplex> local = powersAbout(powers, anchor, powers.size());
    for (std::size_t k = 1; k < local.size(); ++k)
      tables_.terms.push_back({local[k].scaled(), static_cast<int>(k), 0, 0, 0});
  }
  facts.degree = static_cast<int>(powers.size()) - 1;
  facts.anchorCount = static_cast<int>(anchors_.size());
  facts.conjugated = formula_.conjugated ? 1 : 0;
  const auto isOne = [](const BigComplex& x) { return x.re == 1 && x.im == 0; };
  const auto justC = formula_.step.find({.deltaC = 1});
  const bool addsC = facts.stepTerms == 1 && justC != formula_.step.end() && isOne(justC->second);
  const bool isSquare =
      facts.degree == 2 && isOne(powers.back()) && !formula_.conjugated && (addsC || facts.stepTerms == 0);
  facts.isSquare = isSquare ? 1 : 0;
}

double ReferenceOrbits::share() const {
  const double own = orbit_ ? static_cast<double>(time_) / static_cast<double>(limit_) : 0;
  return (static_cast<double>(orbitsDone_) + own) / static_cast<double>(starts_.size());
}

void ReferenceOrbits::beginOrbit() {
  orbit_.emplace(formula_, starts_[orbitsDone_], scene_.orbit.escapeRadius);
  time_ = 0;
  log2Spread_ = kLog2OfZero;
  for (const auto& [monomial, factor] : formula_.start) {
    if (orbitsDone_ == 0 && monomial.degreeInC() > 0)
      log2Spread_ = log2OfSum(log2Spread_, factor.log2Size() + monomial.degreeInC() * log2Reach_);
  }
  for (std::size_t index = 0; index < anchors_.size(); ++index) {
    if ((anchors_[index] - orbit_->point()).isZero())
      tables_.anchors[index].firstWaypoint = static_cast<uint>(tables_.waypoints.size());
  }
  tables_.waypoints.push_back(waypointAt(*orbit_));
}

Waypoint ReferenceOrbits::waypointAt(const BigOrbit& orbit) {
  using M = HostDeepMaths;
  Waypoint here{};
  here.offset = orbit.point().scaled();
  const auto fromAnchor = [&](const Anchor& anchor) {
    return log2SizeOf(M::pairOf(M::add(M::scaledOf(here.offset), M::negate(M::scaledOf(anchor.point)))));
  };
  here.anchor =
      static_cast<uint>(std::ranges::min_element(tables_.anchors, {}, fromAnchor) - tables_.anchors.begin());
  if (!anchors_[here.anchor].isZero()) here.offset = (orbit.point() - anchors_[here.anchor]).scaled();
  const ScaledPair margin = orbit.margin();
  here.margin = margin.re;
  here.marginExponent = margin.exponent;
  // No pixel needs rebasing until it has come most of the way to the anchor.
  constexpr double kLog2OfMostOfTheWay = -0.1;
  const double room = std::min(log2SizeOf(here.offset) + kLog2OfMostOfTheWay, log2RoomAt(tables_, here));
  here.guard = std::exp2(2 * std::max(room, -1000.0));
  return here;
}

void ReferenceOrbits::addWaypoints(std::size_t count, const std::stop_token& stop) {
  std::vector<Waypoint>& waypoints = tables_.waypoints;
  const double radius = scene_.orbit.escapeRadius;
  for (; count > 0 && !isDone() && !stop.stop_requested(); --count) {
    if (waypoints.size() + 2 > waypoints.capacity() && waypoints.size() > 100'000)
      requireRoomFor(waypoints.size());
    if (!orbit_) beginOrbit();
    if (!orbit_) return;
    const LinearRun step = linearStepFrom(tables_, waypoints.back(), log2Reach_);
    log2Spread_ = log2OfSum(log2Spread_ + log2SizeOf(step.ofDelta), log2SizeOf(step.ofDeltaC) + log2Reach_);
    orbit_->step();
    Waypoint& here = waypoints.emplace_back(waypointAt(*orbit_));
    // Either way, the pixels that are left are as far from the orbit as from an anchor, and lose nothing by a
    // rebase. The second ends the orbit after one period if the view holds a small copy of the set.
    const bool hasLeft =
        here.marginExponent > 0 || (here.marginExponent == 0 && here.margin < -3 * radius * radius);
    const bool isSpent = hasLeft || log2SizeOf(here.offset) < log2Spread_;
    if (++time_ < limit_ && !isSpent) continue;
    reachedLimit_ = reachedLimit_ || !isSpent;
    here.isLast = 1;
    here.guard = 0;
    orbit_.reset();
    ++orbitsDone_;
  }
}

}  // namespace gb
