#include "plan/view_plan.h"

#include <algorithm>
#include <cmath>
#include <limits>
#include <numbers>

#include "plan/orbit_plan.h"

namespace gb {
namespace {

constexpr std::array<Complex, 4> kUntilted{{{1, 0}, {0, 1}, {0, 0}, {0, 0}}};

// Rows of pixels differ by one float step in this many, which is below what eight bits show.
constexpr double kLeastFloatStepsInAPixel = 80;

// An axis of z that is shown at less than this share of its length counts as hidden.
constexpr double kHiddenShare = 0.05;

// Views with less than this share of the region's area are missed by most orbits.
constexpr double kZoomShare = 0.004;

bool keepsMirrorImages(const std::array<Complex, 4>& axes) {
  return axes[0].imag() == 0 && axes[2].imag() == 0 && axes[1].real() == 0 && axes[3].real() == 0;
}

Complex halfSize(ImageSize image) {
  return Complex(static_cast<double>(image.width), static_cast<double>(image.height)) / 2.0;
}

Rectangle rectangleOf(const Scene& scene) {
  const Complex half = halfSize(scene.image) * pixelSize(scene);
  return {scene.view.center.rounded(), turnBy(scene.view.rotation), half.real(), half.imag()};
}

}  // namespace

Complex Rectangle::halfExtent() const {
  return {std::abs(direction.real()) * halfWidth + std::abs(direction.imag()) * halfHeight,
          std::abs(direction.imag()) * halfWidth + std::abs(direction.real()) * halfHeight};
}

double wholeSpanOf(const Scene& scene) {
  const Complex region = scene.sampling.region.greatest - scene.sampling.region.least;
  return std::min(std::sqrt(region.real() * region.imag()), 2 * scene.orbit.escapeRadius);
}

double determinantOfZ(const std::array<Complex, 4>& tilt) { return (std::conj(tilt[0]) * tilt[1]).imag(); }

bool hidesAnAxisOfZ(const std::array<Complex, 4>& tilt) {
  return std::abs(determinantOfZ(tilt)) < kHiddenShare;
}

bool hasSlivers(const std::array<Complex, 4>& tilt) {
  return hidesAnAxisOfZ(tilt) && std::hypot(std::abs(tilt[0]), std::abs(tilt[1])) > 0;
}

// Each is about where the two samplers give the same noise, so that a dive shows no seam. Cells last longer
// where a few large patches of c give most of the light: those of attracting cycles, and the strip that a
// tilt confines c to.
bool isCloseView(const Scene& scene, bool isPreview) {
  double magnification = isPreview ? 150 : 56;
  if (scene.mode == Mode::kAntiBuddhabrot) magnification = 1200;
  if (hidesAnAxisOfZ(tiltedAxes(scene.view.tilt))) magnification = 10'000;
  return magnification * std::sqrt(rectangleOf(scene).area()) < wholeSpanOf(scene);
}

ViewPlan::ViewPlan(const Scene& scene, bool symmetricOrbits, bool mayFold)
    : image_(scene.image),
      rectangle_(rectangleOf(scene)),
      pixel_(pixelSize(scene)),
      tilt_(tiltedAxes(scene.view.tilt)),
      center_(scene.view.center.rounded()),
      toColumn_(turnBy(scene.view.rotation) / pixel_),
      toRow_(toColumn_ * Complex(0, scene.view.flip ? 1 : -1)),
      centerSpot_(halfSize(scene.image)) {
  const Complex region = scene.sampling.region.greatest - scene.sampling.region.least;
  watchesDistance_ =
      static_cast<double>(image_.pixels()) * pixel_ * pixel_ < kZoomShare * region.real() * region.imag();
  if (!symmetricOrbits || !keepsMirrorImages(tilt_)) return;

  if (center_.imag() < 0) {
    // The same picture, seen in the upper half plane.
    center_ = std::conj(center_);
    toColumn_ = std::conj(toColumn_);
    toRow_ = std::conj(toRow_);
  }
  if (mayFold && center_.imag() == 0 && toColumn_.imag() == 0) {
    fold_ = Fold::kRows;
    toRow_ = {0, 1 / pixel_};
    centerSpot_.imag(std::fmod(centerSpot_.imag(), 1));
  } else if (mayFold && center_.imag() == 0 && toRow_.imag() == 0) {
    fold_ = Fold::kColumns;
    toColumn_ = {0, 1 / pixel_};
    centerSpot_.real(std::fmod(centerSpot_.real(), 1));
  }
  mirror_ =
      fold_ != Fold::kNone || center_.imag() > rectangle_.halfExtent().imag() ? kMirrorUpper : kMirrorBoth;
}

template <class Scalar>
Projection<Scalar> ViewPlan::projection() const {
  const HistogramShape stored{.image = image_, .fold = fold_};
  Projection<Scalar> view{};
  std::ranges::transform(tilt_, std::begin(view.tilt), toPair<Scalar>);
  view.center = toPair<Scalar>(center_);
  view.toColumn = toPair<Scalar>(toColumn_);
  view.toRow = toPair<Scalar>(toRow_);
  // The centre's rounding error goes into its place, so that the picture does not shift.
  const Complex error = Complex(view.center.re, view.center.im) - center_;
  view.centerColumn = static_cast<Scalar>(centerSpot_.real() + (error * std::conj(toColumn_)).real());
  view.centerRow = static_cast<Scalar>(centerSpot_.imag() + (error * std::conj(toRow_)).real());
  view.columns = static_cast<Scalar>(stored.columns());
  view.rows = static_cast<Scalar>(stored.rows());
  const double reach = 1.001 * std::abs(halfSize(image_)) * pixel_ + 2 * std::abs(error);
  const auto bounded = [](double x) {
    return static_cast<Scalar>(std::min<double>(x, std::numeric_limits<Scalar>::max()));
  };
  view.reachSquared = bounded(reach * reach);
  view.perRadiusSquared =
      bounded(std::numbers::pi / (static_cast<double>(image_.pixels()) * pixel_ * pixel_));
  view.tilted = tilt_ != kUntilted;
  view.mirror = mirror_;
  view.watchesDistance = watchesDistance_;
  view.rowStride = static_cast<uint>(stored.rowStride());
  view.tileShift = stored.tileShift();
  return view;
}

template Projection<float> ViewPlan::projection() const;
template Projection<double> ViewPlan::projection() const;

bool pixelsNeedDouble(const Scene& scene) {
  const Complex half = rectangleOf(scene).halfExtent();
  const double furthest = std::max({kUsualTerm, std::abs(scene.view.center.re.rounded()) + half.real(),
                                    std::abs(scene.view.center.im.rounded()) + half.imag()});
  const double floatStep = std::ldexp(std::numeric_limits<float>::epsilon(), std::ilogb(furthest));
  return pixelSize(scene) < kLeastFloatStepsInAPixel * floatStep;
}

}  // namespace gb
