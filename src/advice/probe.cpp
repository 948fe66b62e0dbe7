#include "advice/probe.h"

#include <algorithm>
#include <cmath>
#include <set>
#include <span>
#include <utility>

#include "advice/course.h"
#include "advice/landmarks.h"

namespace gb {
namespace {

// Even, so that a grid holds the real axis, along which many sets reach furthest.
constexpr int kGridSteps = 48;
constexpr std::int64_t kLongOrbit = 16;
constexpr std::array<Complex, 3> kAnyC{{{0.31, 0.17}, {-0.83, 0.29}, {1.13, -0.71}}};

bool isFinite(Complex z) { return std::isfinite(std::abs(z)); }

Complex gridPoint(const Region& region, int across, int up) {
  return {std::lerp(region.least.real(), region.greatest.real(), 1.0 * across / kGridSteps),
          std::lerp(region.least.imag(), region.greatest.imag(), 1.0 * up / kGridSteps)};
}

std::vector<Complex> gridOver(const Region& region) {
  std::vector<Complex> points;
  for (int up = 0; up <= kGridSteps; ++up) {
    for (int across = 0; across <= kGridSteps; ++across) points.push_back(gridPoint(region, across, up));
  }
  return points;
}

// With round edges, and symmetric about the real axis, which lets orbits be mirrored.
Region regionAround(std::span<const Complex> points, double margin) {
  const auto [left, right] = std::ranges::minmax(points, {}, [](Complex c) { return c.real(); });
  const double height =
      std::abs(std::ranges::max(points, {}, [](Complex c) { return std::abs(c.imag()); }).imag());
  const double unit = std::max(0.5, std::pow(10, std::floor(std::log10(margin))));
  const auto outwards = [&](double edge) { return std::ceil((edge + margin) / unit) * unit; };
  return {{0 - outwards(-left.real()), -outwards(height)}, {outwards(right.real()) + 0.0, outwards(height)}};
}

}  // namespace

// A long formula gets shorter trials, so that advice takes about as long for any.
std::int64_t Probe::trialOf(std::int64_t limit, std::int64_t longest) const {
  constexpr std::int64_t kUsualSize = 8;
  return std::min(
      limit, std::max(kLongOrbit, longest * kUsualSize / std::max(kUsualSize, scene_.orbit.formula.size())));
}

bool Probe::usesC() const {
  const auto [step, start] = bindOrbit(scene_.orbit, leadingCoefficients(scene_));
  return contains(step, Op::kC) || contains(start, Op::kC);
}

bool Probe::outgrowsPowers() const {
  return !hasDegree(bindOrbit(scene_.orbit, leadingCoefficients(scene_)).step);
}

std::optional<Complex> Probe::fixedStart() const {
  const Complex start = orbit_.startAt(kAnyC[0]);
  const auto stays = [&](Complex c) {
    return orbit_.startAt(c) == start && std::abs(orbit_.pointAfter(start, c) - start) < 1e-12;
  };
  return std::ranges::all_of(kAnyC, stays) ? std::optional(start) : std::nullopt;
}

bool Probe::firstStepIsUndefined() const {
  return std::ranges::none_of(kAnyC,
                              [&](Complex c) { return isFinite(orbit_.pointAfter(orbit_.startAt(c), c)); });
}

std::string Probe::betterStart() const {
  const std::vector<std::string> starts = criticalStarts(orbit_);
  return starts.empty() ? "c" : starts.front();
}

bool Probe::orbitsSettle() const {
  const auto mostSettle = [&](const std::vector<Complex>& points) {
    const auto settles = [&](Complex c) { return Course(orbit_, c).end == Course::End::kSettles; };
    return 2 * std::ranges::count_if(points, settles) > std::ssize(points);
  };
  std::vector<Complex> farOut;
  farOut.reserve(8);
  for (int eighth = 0; eighth < 8; ++eighth) farOut.push_back(1e4 * turnBy(10 + 45 * eighth));
  // Otherwise the set may only be inside out, as that of z^2 + 1/c is.
  const bool escapesNearZero = Course(orbit_, {1e-4, 2e-5}).end == Course::End::kEscapes;
  return !escapesNearZero && mostSettle(farOut) && mostSettle(gridOverView(4));
}

std::optional<double> Probe::radiusThatHoldsTheSet() const {
  constexpr int kSide = 12;
  constexpr std::size_t kLeastCut = 4;
  std::vector<double> reaches;
  for (const Complex c : gridOverView(kSide)) {
    const Course course(orbit_, c);
    if (course.end != Course::End::kEscapes && course.reach > scene_.orbit.escapeRadius)
      reaches.push_back(course.reach);
  }
  if (reaches.size() < kLeastCut) return std::nullopt;
  const double radius = 4 * std::ranges::max(reaches);
  return roundedTo(radius, radius, 1);
}

bool Probe::seesTheRegionsEdge() const {
  // Where the edge of the picture is the region's, there is none to see.
  constexpr double kLeastInside = 0.95;
  constexpr int kMiddle = kGridSteps / 2;
  const Region& region = scene_.sampling.region;
  bool sees = false;
  for (const Complex c : {gridPoint(region, 0, kMiddle + 5), gridPoint(region, kGridSteps, kMiddle + 5),
                          gridPoint(region, kMiddle + 5, 0), gridPoint(region, kMiddle + 5, kGridSteps)}) {
    if (orbit_.follow(c, 1) == 0) continue;
    orbit_.follow(c, 1, [&](std::int64_t /*step*/, Complex point) {
      const Complex center = scene_.view.center.rounded();
      sees = sees || (point == c && pixelOf(center + (point - center) / kLeastInside));
    });
  }
  return sees;
}

bool Probe::seesAPicture() const {
  return scene_.mode == Mode::kEscapeTime ? seesEscapeTimes() : seesLight();
}

bool Probe::middleEscapes() const {
  constexpr std::int64_t kLongestTrial = 100'000;
  return orbit_.follow(scene_.view.center.rounded(), trialOf(iterationLimit(scene_), kLongestTrial)) != 0;
}

std::vector<Complex> Probe::gridOverView(int side) const {
  const auto share = [&](int step) { return (step + 0.5) / side; };
  std::vector<Complex> points;
  for (int row = 0; row < side; ++row) {
    for (int column = 0; column < side; ++column)
      points.push_back(planePoint(scene_, share(column) * static_cast<double>(scene_.image.width),
                                  share(row) * static_cast<double>(scene_.image.height)));
  }
  return points;
}

// From the picture's centre, if the point is in view.
std::optional<Complex> Probe::pixelOf(Complex point) const {
  const Complex place = wayInPicture(scene_.view, point - scene_.view.center.rounded()) / pixelSize(scene_);
  const bool isInView = 2 * std::abs(place.real()) < static_cast<double>(scene_.image.width) &&
                        2 * std::abs(place.imag()) < static_cast<double>(scene_.image.height);
  return isInView ? std::optional(place) : std::nullopt;
}

bool Probe::seesEscapeTimes() const {
  constexpr std::int64_t kLongestTrial = 20'000;
  std::set<std::int64_t> times;
  return std::ranges::any_of(gridOverView(8), [&](Complex c) {
    times.insert(orbit_.follow(c, trialOf(iterationLimit(scene_), kLongestTrial)));
    return times.size() > 1;
  });
}

bool Probe::seesContrast() const {
  const std::int64_t limit = trialOf(iterationLimit(scene_), 2000);
  std::set<std::int64_t> times;
  for (const Complex c : gridOverView(8)) {
    const std::int64_t time = orbit_.follow(c, limit);
    times.insert(time == 0 ? 4 * limit : time);
  }
  return *times.rbegin() >= 4 * *times.begin();
}

bool Probe::seesLight() const {
  constexpr std::int64_t kLongestTrial = 300;
  constexpr std::size_t kEnoughPixels = 8;
  const Channel& channel = scene_.channels.front();
  const std::int64_t limit = trialOf(channel.maxIterations, kLongestTrial);
  std::set<std::pair<double, double>> lit;
  for (const Complex c : gridOver(scene_.sampling.region)) {
    const std::int64_t time = orbit_.follow(c, limit);
    if (scene_.mode == Mode::kBuddhabrot ? time < channel.minIterations : time != 0) continue;
    orbit_.follow(c, limit, [&](std::int64_t k, Complex point) {
      if (const std::optional<Complex> place = pixelOf(point); place && k > scene_.orbit.skip)
        lit.emplace(std::floor(place->real()), std::floor(place->imag()));
    });
    if (lit.size() >= kEnoughPixels) return true;
  }
  return false;
}

bool Probe::isLong(Complex c) const { return orbit_.follow(c, kLongOrbit) == 0; }

std::size_t Probe::longOrbitsOnEdgeOf(const Region& region) const {
  std::size_t count = 0;
  for (int along = 0; along < kGridSteps; ++along) {
    for (const Complex c : {gridPoint(region, along, 0), gridPoint(region, along + 1, kGridSteps),
                            gridPoint(region, 0, along + 1), gridPoint(region, kGridSteps, along)})
      count += isLong(c) ? 1U : 0U;
  }
  return count;
}

bool Probe::longOrbitsReachTheEdge() const {
  // The tip of a filament may touch it.
  constexpr std::size_t kTips = 4;
  return longOrbitsOnEdgeOf(scene_.sampling.region) > kTips;
}

std::optional<Region> Probe::fittingRegion() const {
  constexpr int kMostDoublings = 14;
  for (int doublings = 1; doublings <= kMostDoublings; ++doublings) {
    const double half = std::ldexp(1.0, doublings);
    const Region square{{-half, -half}, {half, half}};
    if (longOrbitsOnEdgeOf(square) > 0) continue;
    std::vector<Complex> points = gridOver(square);
    std::erase_if(points, [&](Complex c) { return !isLong(c); });
    if (points.empty()) continue;
    // The margin is for filaments that slip between the points.
    const Region fitted = regionAround(points, 6 * half / kGridSteps);
    return longOrbitsOnEdgeOf(fitted) == 0 ? fitted : square;
  }
  return std::nullopt;
}

}  // namespace gb
