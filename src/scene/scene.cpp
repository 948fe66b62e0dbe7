#include "scene/scene.h"

#include <fmt/format.h>

#include <algorithm>
#include <array>
#include <cmath>
#include <limits>
#include <numbers>
#include <span>

#include "base/error.h"
#include "formula/evaluate.h"
#include "kernels/picture/tone.h"

namespace gb {
namespace {

constexpr std::array<Color, kMaxChannels> kHues{{
    {255, 0, 0},
    {0, 255, 0},
    {0, 0, 255},
    {255, 255, 0},
    {0, 255, 255},
    {255, 0, 255},
    {255, 128, 0},
    {128, 0, 255},
}};

void validateChannel(const Scene& scene, std::size_t index) {
  const Channel& channel = scene.channels[index];
  if (scene.mode == Mode::kBuddhabrot && channel.minIterations > channel.maxIterations) {
    throw InputError(fmt::format("{} is above the channel's max_iterations, {}", channel.minIterations,
                                 channel.maxIterations),
                     {.key = fmt::format("channel.{}.min_iterations", index)});
  }
  bindOrbit(scene.orbit, channelCoefficients(scene, index));
}

void validateSpectrum(const Scene& scene) {
  // The CPU numbers all its counters in 32 bits.
  constexpr std::size_t kMostPixels = 400'000'000;
  const Spectrum& spectrum = scene.spectrum;
  if (scene.mode == Mode::kAntiBuddhabrot && spectrum.by <= SpectrumBy::kProgress) {
    throw InputError(
        "escape, step and progress are for orbits that escape; anti mode takes origin, speed, direction or turn",
        {.key = "spectrum.by"});
  }
  if (spectrum.range[0] == spectrum.range[1])
    throw InputError("its two ends must differ, as in [0, 1]", {.key = "spectrum.range"});
  if (spectrum.palette.colors.empty())
    throw InputError("a spectrum needs colours", {.key = "spectrum.palette"});
  if (countedSize(scene).pixels() > kMostPixels)
    throw InputError("a spectrum has a limit of 400 million pixels, after supersampling", {.key = "image"});
}

void validateDensities(const Scene& scene) {
  constexpr std::int64_t kLongestSide = 65536;
  for (std::size_t index = 0; index < scene.channels.size(); ++index) validateChannel(scene, index);
  if (const ImageSize counted = countedSize(scene); std::max(counted.width, counted.height) > kLongestSide) {
    throw InputError(fmt::format("this counts {}x{} pixels, and the limit is 65,536 a side", counted.width,
                                 counted.height),
                     {.key = "image.supersample"});
  }
  if (hasSpectrum(scene)) validateSpectrum(scene);
}

Complex pixelsFromCenter(const Scene& scene, double column, double row) {
  return {column - static_cast<double>(scene.image.width) / 2,
          static_cast<double>(scene.image.height) / 2 - row};
}

}  // namespace

Color channelColor(const Scene& scene, std::size_t channel) {
  return scene.channels.at(channel).color.value_or(scene.channels.size() == 1 ? kWhite : kHues.at(channel));
}

bool hasSpectrum(const Scene& scene) {
  return scene.spectrum.by != SpectrumBy::kNone && scene.mode != Mode::kEscapeTime;
}

std::size_t tracedChannels(const Scene& scene) { return hasSpectrum(scene) ? 1 : scene.channels.size(); }

std::size_t layerCountOf(const Scene& scene) {
  return hasSpectrum(scene) ? kSpectrumLayers : scene.channels.size();
}

std::int64_t supersampleOf(const Scene& scene) {
  return scene.mode == Mode::kEscapeTime ? 1 : scene.print.supersample;
}

ImageSize countedSize(const Scene& scene) {
  return {scene.image.width * supersampleOf(scene), scene.image.height * supersampleOf(scene)};
}

double countedPixelSize(const Scene& scene) {
  return scene.view.span.rounded() / countedSize(scene).shorterSide();
}

Scene countedScene(Scene scene) {
  scene.image = countedSize(scene);
  scene.print.supersample = 1;
  return scene;
}

Coefficients channelCoefficients(const Scene& scene, std::size_t channel) {
  Coefficients merged = scene.channels.at(channel).coefficients;
  merged.insert(scene.coefficients.begin(), scene.coefficients.end());
  return merged;
}

Coefficients leadingCoefficients(const Scene& scene) {
  return scene.mode == Mode::kEscapeTime ? scene.coefficients : channelCoefficients(scene, 0);
}

double pixelSize(const Scene& scene) { return scene.view.span.rounded() / scene.image.shorterSide(); }

double pixelRatio(const Scene& scene, const Scene& other) {
  return ratioOf(scene.view.span, other.view.span) * other.image.shorterSide() / scene.image.shorterSide();
}

const Decimal& leastSpan(Mode mode) {
  // The centre's digits must reach well past it.
  static const Decimal ofEscapeTimes = Decimal::parse("1e-1900");
  static const Decimal ofDensities = 1e-30;
  return mode == Mode::kEscapeTime ? ofEscapeTimes : ofDensities;
}

void requireSpanFor(Mode mode, const Decimal& span) {
  if (span >= leastSpan(mode)) return;
  const bool isOtherMode = span >= leastSpan(Mode::kEscapeTime);
  throw InputError(fmt::format("{} is out of range; the limits are {} and 1e+30{}", span.times(1).text(),
                               leastSpan(mode).text(),
                               isOtherMode ? ", and only escape-time goes deeper" : ""));
}

double numberStep(const Scene& scene, double epsilon) {
  const Complex center = scene.view.center.rounded();
  return std::ldexp(epsilon,
                    std::ilogb(std::max({kUsualTerm, std::abs(center.real()), std::abs(center.imag())})));
}

bool isDeep(const Scene& scene) {
  // With fewer, a double's errors change the escape times of more than the chaotic pixels.
  constexpr double kLeastStepsInAPixel = 1 << 16;
  return scene.mode == Mode::kEscapeTime && scene.sampling.precision == Precision::kAuto &&
         pixelSize(scene) < kLeastStepsInAPixel * numberStep(scene, std::numeric_limits<double>::epsilon());
}

std::int64_t longestLimit(const Scene& scene) {
  return std::ranges::max(std::span(scene.channels).first(tracedChannels(scene)), {}, &Channel::maxIterations)
      .maxIterations;
}

std::int64_t iterationLimit(const Scene& scene) {
  const double decades = std::max(0.0, (View{}.span.log() - scene.view.span.log()) / std::numbers::ln10);
  const EscapeTime& own = scene.escapeTime;
  return std::min<std::int64_t>(
      kMostIterations,
      own.maxIterations + std::llround(decades * static_cast<double>(own.iterationsPerDecade)));
}

bool needsAngles(const Scene& scene) {
  return scene.mode == Mode::kEscapeTime && scene.escapeTime.coloring == Coloring::kRoot;
}

Complex turnBy(double degrees) {
  const double angle = std::fmod(degrees, 360);
  const Complex unit = std::polar(1.0, angle * std::numbers::pi / 180);
  return std::fmod(angle, 90) == 0 ? Complex(std::round(unit.real()), std::round(unit.imag())) : unit;
}

Complex wayInPlane(const View& view, Complex way) {
  return (view.flip ? std::conj(way) : way) * turnBy(view.rotation);
}

Complex wayInPicture(const View& view, Complex way) {
  const Complex turned = way * turnBy(-view.rotation);
  return view.flip ? std::conj(turned) : turned;
}

Complex planePoint(const Scene& scene, double column, double row) {
  return scene.view.center.rounded() +
         wayInPlane(scene.view, pixelsFromCenter(scene, column, row) * pixelSize(scene));
}

DecimalComplex exactPlanePoint(const Scene& scene, double column, double row) {
  return scene.view.center + DecimalComplex(spansFromCenter(scene, column, row)) * scene.view.span;
}

Complex spansFromCenter(const Scene& scene, double column, double row) {
  return wayInPlane(scene.view, pixelsFromCenter(scene, column, row) / scene.image.shorterSide());
}

std::array<Complex, 4> tiltedAxes(const Tilt& tilt) {
  std::array<Complex, 4> images{};
  for (std::size_t axis = 0; axis < images.size(); ++axis) {
    std::array<double, 4> point{};
    point.at(axis) = 1;
    const auto turn = [](double& a, double& b, double degrees) {
      const Complex turned = Complex(a, b) * std::conj(turnBy(degrees));
      a = turned.real();
      b = turned.imag();
    };
    auto& [zr, zi, cr, ci] = point;
    turn(zr, cr, tilt.zrCr);
    turn(zi, ci, tilt.ziCi);
    turn(zr, ci, tilt.zrCi);
    turn(zi, cr, tilt.ziCr);
    images.at(axis) = {zr, zi};
  }
  return images;
}

BoundOrbit bindOrbit(const Orbit& orbit, const Coefficients& coefficients) {
  const auto bound = [&](const char* key, const Formula& formula, Vocabulary::Use use) {
    return at({.key = key}, [&] {
      return bindCoefficients(formula.treeWith(coefficients, use), coefficients, orbit.branch);
    });
  };
  return {bound("orbit.formula", orbit.formula, Vocabulary::Use::kFormula),
          bound("orbit.start", orbit.start, Vocabulary::Use::kStart)};
}

void validate(const Scene& scene) {
  const Complex sides = scene.sampling.region.greatest - scene.sampling.region.least;
  if (sides.real() <= 0 || sides.imag() <= 0) {
    throw InputError(
        "the region is empty; the order is least real, least imaginary, greatest real, greatest imaginary",
        {.key = "sampling.region"});
  }
  at({.key = "view.span"}, [&] { requireSpanFor(scene.mode, scene.view.span); });
  const std::vector<Stop>& stops = scene.escapeTime.stops;
  if (stops.empty()) throw InputError("at least one stop is needed", {.key = "escape_time.stops"});
  if (const auto twin = std::ranges::adjacent_find(stops, {}, &Stop::iterations); twin != stops.end()) {
    throw InputError(fmt::format("there are two stops at {} iterations", twin->iterations),
                     {.key = "escape_time.stops"});
  }
  if (scene.mode == Mode::kEscapeTime) {
    bindOrbit(scene.orbit, scene.coefficients);
  } else {
    validateDensities(scene);
  }
  validateAnimation(scene);
}

}  // namespace gb
