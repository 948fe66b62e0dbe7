#include "sampling/ladder.h"

#include <algorithm>
#include <cmath>
#include <limits>

#include "base/bytes.h"

namespace gb {
namespace {

// The step between neighbouring numbers of that size, in the plan's precision.
double stepAt(const TracePlan& plan, double size) {
  const double epsilon = plan.width == Width::kDouble ? std::numeric_limits<double>::epsilon()
                                                      : double{std::numeric_limits<float>::epsilon()};
  return epsilon * size;
}

double greaterPart(Complex z) { return std::max(std::abs(z.real()), std::abs(z.imag())); }

double steepestSlopeIn(const TracePlan& plan, const Rectangle& rung) {
  // An island must be this many numbers wide from its middle, or its walker would paint a lattice.
  constexpr double kLeastNumbers = 16;
  const double half = std::min(rung.halfWidth, rung.halfHeight);
  const double stepOfC =
      stepAt(plan, std::max(greaterPart(plan.sampled.least), greaterPart(plan.sampled.greatest)) / 2);
  const double resolved = half / (kLeastNumbers * stepOfC);
  // A sliver that bends out of the box within its length would refuse all jumps along it. In a small box, its
  // light is taken for even haze.
  constexpr double kWidestHaze = 1e-3;
  const double share = half / plan.sampler.wholeSpan;
  return hasSlivers(plan.view.tilt()) && share < kWidestHaze ? std::min(resolved, 1 / std::sqrt(share))
                                                             : resolved;
}

Box<double> boxOf(const TracePlan& plan, const Rectangle& rung) {
  const Complex up = rung.direction * Complex(0, 1);
  return {.center = toPair<double>(rung.center),
          .across = toPair<double>(rung.direction * rung.halfWidth),
          .up = toPair<double>(up * rung.halfHeight),
          .perAcross = toPair<double>(rung.direction / rung.halfWidth),
          .perUp = toPair<double>(up / rung.halfHeight),
          .reachSquared = 1.001 * std::norm(Complex(rung.halfWidth, rung.halfHeight)),
          .steepestSlope = steepestSlopeIn(plan, rung)};
}

// z alone moves the point, unless the tilt nearly hides one of its axes. Then z and c take the shortest way.
void setUnresolvedMoves(const std::array<Complex, 4>& axes, WalkStage<double>& stage) {
  const double determinant = determinantOfZ(axes);
  if (!hidesAnAxisOfZ(axes)) {
    stage.zPerMove[0] = {axes[1].imag() / determinant, -axes[0].imag() / determinant};
    stage.zPerMove[1] = {-axes[1].real() / determinant, axes[0].real() / determinant};
    return;
  }
  stage.zPerMove[0] = {axes[0].real(), axes[1].real()};
  stage.zPerMove[1] = {axes[0].imag(), axes[1].imag()};
  stage.cPerMove[0] = {axes[2].real(), axes[3].real()};
  stage.cPerMove[1] = {axes[2].imag(), axes[3].imag()};
}

// Upright, like the square.
Rectangle rungBetween(const Rectangle& square, const Rectangle& inner) {
  constexpr double kShareOfSquare = 0.3;
  const Complex half = inner.halfExtent();
  return {inner.center + kShareOfSquare * (square.center - inner.center), 1,
          std::lerp(half.real(), square.halfWidth, kShareOfSquare),
          std::lerp(half.imag(), square.halfHeight, kShareOfSquare)};
}

}  // namespace

std::vector<Rectangle> ladderOf(const TracePlan& plan) {
  // A wider top would survey light that never reaches the view, and a narrower one is lit too seldom.
  const double topShare = hasSlivers(plan.view.tilt()) ? 1.0 / 256 : 1.0 / 64;
  // A square's centre is on a grid of half its half side, so it surely reaches this far from the view's.
  constexpr double kSureReach = 0.75;
  // A view that is longer than this for its height is reached through rectangles that are less so.
  constexpr double kMostAspect = 4;
  constexpr double kSteepestStep = 6;
  Rectangle view = plan.view.rectangle();
  const double margin = 2 * stepAt(plan, std::max(kUsualTerm, greaterPart(view.center)));
  view.halfWidth += margin;
  view.halfHeight += margin;
  std::vector<Rectangle> lowest{view};
  for (Rectangle wider = view;
       std::max(wider.halfWidth / wider.halfHeight, wider.halfHeight / wider.halfWidth) > kMostAspect;) {
    (wider.halfWidth < wider.halfHeight ? wider.halfWidth : wider.halfHeight) *= kMostAspect;
    lowest.push_back(wider);
  }
  const double leastHalf = greaterPart(lowest.back().halfExtent()) / kSureReach;
  std::vector<Rectangle> rungs;
  for (int exponent = std::ilogb(std::max(topShare * plan.sampler.wholeSpan, 2 * leastHalf));
       std::ldexp(1.0, exponent) >= leastHalf; --exponent) {
    const double half = std::ldexp(1.0, exponent);
    const auto snapped = [&](double place) { return std::round(2 * place / half) * half / 2; };
    rungs.push_back({{snapped(view.center.real()), snapped(view.center.imag())}, 1, half, half});
  }
  if (rungs.back().area() > kSteepestStep * lowest.back().area())
    rungs.push_back(rungBetween(rungs.back(), lowest.back()));
  rungs.insert(rungs.end(), lowest.rbegin(), lowest.rend());
  return rungs;
}

WalkStage<double> stageBetween(const TracePlan& plan, const Rectangle& rung, const Rectangle& next,
                               uint halfCount, uint seed) {
  constexpr uint kLargestGroup = 4096;
  WalkStage<double> stage{};
  stage.box = boxOf(plan, rung);
  stage.nextBox = boxOf(plan, next);
  setUnresolvedMoves(plan.view.tilt(), stage);
  std::ranges::fill(stage.bandWorth, 1);
  stage.skippedWorth = 1;
  // A cycle of eight steps is worth as much as an orbit that escapes.
  stage.stayingWorth = plan.counting.anti * 16.0 / std::min(plan.counting.limit, kMostStayingHits);
  stage.mostHits = 1024;
  stage.sliverThinness = std::sqrt(2 * std::sqrt(next.area()) / plan.sampler.wholeSpan);
  stage.shrinking = rung.area() / next.area();
  stage.task = kWander;
  stage.endMove = 1;
  stage.seed = seed;
  stage.halfCount = halfCount;
  stage.groupShift = static_cast<uint>(std::countr_zero(halfCount | kLargestGroup));
  // No stage of a descent has more jumps.
  stage.allMoves = 8;
  return stage;
}

std::uint64_t orbitsFingerprintOf(const TracePlan& plan) {
  return fingerprintOf(
      ByteWriter()
          .put(plan.orbit.dynamics<double>(nullptr), plan.counting, plan.view.tilt(), plan.sampled)
          .putList(plan.orbit.instructions<double>())
          .bytes);
}

}  // namespace gb
