#include "deep/deep_planner.h"

#include <utility>

#include "base/stopwatch.h"
#include "deep/depth.h"
#include "deep/reference_orbits.h"
#include "deep/sizes.h"
#include "deep/skips.h"

namespace gb {
namespace {

ScaledPair scaledPairOf(const DecimalComplex& value) {
  constexpr unsigned kBits = 128;
  return BigComplex(value, kBits).scaled();
}

// The greatest deltaC of any pixel.
double log2ReachOf(const Scene& scene, const ReferenceOrbits& orbits) {
  return log2OfSum(log2ViewRadius(scene),
                   log2SizeOf(scaledPairOf(scene.view.center - orbits.scene().view.center)));
}

bool serves(const std::shared_ptr<ReferenceOrbits>& orbits, const Scene& scene, bool isPreview) {
  // Each doubling of either costs a preview one bit, or a few more steps.
  constexpr double kLog2Closer = 20;
  constexpr double kLog2Aside = 6;
  if (!orbits) return false;
  const Scene& own = orbits->scene();
  if (own.orbit != scene.orbit || own.coefficients != scene.coefficients) return false;
  if (!isPreview) {
    return own.view.center == scene.view.center && own.view.span == scene.view.span &&
           own.image == scene.image && iterationLimit(own) == iterationLimit(scene);
  }
  // One that is under way is not waited for if the limit has since been lowered by much.
  const bool suitsTheLimit = orbits->isDone()
                                 ? orbits->endBeforeTheLimit() || iterationLimit(scene) <= iterationLimit(own)
                                 : iterationLimit(own) <= 2 * iterationLimit(scene);
  return suitsTheLimit && log2ViewRadius(scene) > log2ViewRadius(own) - kLog2Closer &&
         log2ReachOf(scene, *orbits) < log2ViewRadius(scene) + kLog2Aside;
}

// The log2 of the least delta whose powers are normal doubles. Nothing if deltaC keeps it above that.
std::optional<double> leastPlainExponent(const DeepTables& tables, const Scene& scene) {
  constexpr double kLeast = -450;
  const bool addsC =
      tables.formula.stepTerms == 1 && tables.linearTerms == 1 && tables.terms.front().zPower == 0;
  if (addsC && log2PixelSize(scene) + std::min(0.0, log2SizeOf(tables.terms.front().factor)) > kLeast)
    return std::nullopt;
  return std::floor(kLeast / tables.formula.degree);
}

}  // namespace

bool DeepPlanner::isNeededFor(const Scene& scene) const {
  return isDeep(scene) &&
         (serves(finished_, scene, false) || serves(growing_, scene, false) || usesManyDigits(scene));
}

double DeepPlanner::prepare(const Scene& scene, bool isPreview, double seconds, const std::stop_token& stop) {
  constexpr std::size_t kWaypointsAtOnce = 64;
  constexpr double kNearlyDone = 0.999;
  for (const Stopwatch stopwatch; !serves(finished_, scene, isPreview);) {
    if (!serves(growing_, scene, isPreview) &&
        !doUnlessStopped(stop, [&] { growing_ = std::make_shared<ReferenceOrbits>(scene); }))
      return 0;
    while (!growing_->isDone()) {
      if (stop.stop_requested() || stopwatch.seconds() > seconds)
        return std::min(growing_->share(), kNearlyDone);
      growing_->addWaypoints(kWaypointsAtOnce, stop);
    }
    finished_ = std::exchange(growing_, nullptr);
    skipsReach_ = NAN;
  }
  fitSkips(scene, isPreview, stop);
  return stop.stop_requested() ? kNearlyDone : 1;
}

void DeepPlanner::fitSkips(const Scene& scene, bool isPreview, const std::stop_token& stop) {
  // Skips for a wider view hold too, but are shorter.
  constexpr double kLog2Slack = 3;
  DeepTables& own = finished_->tables();
  const double reach = log2ReachOf(scene, *finished_);
  const std::optional<double> least = leastPlainExponent(own, scene);
  const double leastNorm = least ? std::exp2(2 * *least) : 0;
  const bool fits =
      isPreview ? skipsReach_ >= reach && skipsReach_ < reach + kLog2Slack : skipsReach_ == reach;
  if (fits && own.formula.leastPlainNorm == leastNorm) return;
  own.formula.leastPlainNorm = leastNorm;
  own.formula.leastPlainExponent = least.value_or(kLog2OfZero);
  skipsReach_ = NAN;
  ++edition_;
  const double built = reach + (isPreview ? 1 : 0);
  buildSkips(own, built, stop);
  if (!stop.stop_requested()) skipsReach_ = built;
}

const DeepTables& DeepPlanner::tables() const { return finished_->tables(); }

DeepSetup DeepPlanner::setupFor(const Scene& scene, double across, double down) const {
  DeepSetup setup = tables().setup();
  setup.toCenter = scaledPairOf(scene.view.center - finished_->scene().view.center);
  setup.perColumn =
      scaledPairOf(DecimalComplex(turnBy(scene.view.rotation) / scene.image.shorterSide()) * scene.view.span);
  setup.centerColumn = static_cast<double>(scene.image.width) / 2 - across;
  setup.centerRow = static_cast<double>(scene.image.height) / 2 - down;
  setup.limit = static_cast<int>(iterationLimit(scene));
  setup.flips = scene.view.flip ? 1 : 0;
  return setup;
}

}  // namespace gb
