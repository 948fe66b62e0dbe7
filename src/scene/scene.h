// A scene as plain data. The initialisers are the documented defaults; parameters.cpp describes each member.
#pragma once

#include <array>
#include <cstdint>
#include <optional>
#include <string>
#include <vector>

#include "formula/formula.h"
#include "scene/animation.h"
#include "scene/color.h"
#include "scene/decimal.h"

namespace gb {

enum class Mode : std::uint8_t { kBuddhabrot, kAntiBuddhabrot, kEscapeTime };
enum class Method : std::uint8_t { kAdaptive, kUniform, kRandom };
enum class Precision : std::uint8_t { kAuto, kSingle, kDouble };
enum class Curve : std::uint8_t { kLinear, kPower, kLog, kLogCounts, kEqualize };
enum class Coloring : std::uint8_t { kSmooth, kBands, kBinary, kRanges, kCycle, kIndex, kRoot };
enum class Blending : std::uint8_t { kAdd, kLight, kInk };
enum class SpectrumBy : std::uint8_t { kNone, kEscape, kStep, kProgress, kOrigin, kSpeed, kDirection, kTurn };

inline constexpr std::int64_t kSceneFormat = 1;
inline constexpr std::int64_t kMostIterations = 1'000'000'000;
inline constexpr std::int64_t kMostSamples = 1'000'000'000'000'000'000;

struct Orbit {
  Formula formula = "z^2 + c";
  Formula start = "0";
  double escapeRadius = 2;
  Branch branch = Branch::kPrincipal;
  std::int64_t skip = 0;
  double converge = 0;

  bool operator==(const Orbit&) const = default;
};

struct Tilt {
  double zrCr = 0;
  double ziCi = 0;
  double zrCi = 0;
  double ziCr = 0;

  bool operator==(const Tilt&) const = default;
};

struct View {
  DecimalComplex center{};
  Decimal span = 4;
  double rotation = 0;
  bool flip = false;
  Tilt tilt{};

  bool operator==(const View&) const = default;
};

struct ImageSize {
  std::int64_t width = 1920;
  std::int64_t height = 1080;

  [[nodiscard]] std::size_t columns() const { return static_cast<std::size_t>(width); }
  [[nodiscard]] std::size_t rows() const { return static_cast<std::size_t>(height); }
  // In 64 bits even in a browser, so that a count of bytes cannot wrap before it has been checked.
  [[nodiscard]] std::uint64_t pixels() const { return std::uint64_t{columns()} * rows(); }
  [[nodiscard]] double shorterSide() const { return static_cast<double>(width < height ? width : height); }
  bool operator==(const ImageSize&) const = default;
};

// The other keys of [image].
struct Print {
  std::int64_t supersample = 1;
  bool transparent = false;
  std::int64_t dpi = 0;

  bool operator==(const Print&) const = default;
};

struct Region {
  Complex least{-2, -2};
  Complex greatest{2, 2};

  bool operator==(const Region&) const = default;
};

struct Sampling {
  Method method = Method::kAdaptive;
  Region region{};
  std::int64_t samples = 100'000'000;
  std::int64_t seed = 1;
  Precision precision = Precision::kAuto;
  bool mirror = true;

  bool operator==(const Sampling&) const = default;
};

struct Channel {
  std::int64_t minIterations = 1;
  std::int64_t maxIterations = 1000;
  // If not set, it depends on the number of channels: see channelColor().
  std::optional<Color> color{};
  double gain = 1;
  double whiteLevel = 0;
  double countsBlack = 0;
  double countsWhite = 0;
  Coefficients coefficients{};

  bool operator==(const Channel&) const = default;
};

// Low and high. It runs backwards if low is the greater.
using Interval = std::array<double, 2>;

struct Spectrum {
  SpectrumBy by = SpectrumBy::kNone;
  Interval range{0, 1};
  Palette palette = *findPalette("rainbow");
  double balance = 0.7;

  bool operator==(const Spectrum&) const = default;
};

struct Tone {
  Curve curve = Curve::kPower;
  double gamma = 1.5;
  double strength = 100;
  double counts = 1e7;
  double white = 99.9;
  double black = 0;
  double exposure = 0;
  double denoise = 0;
  Blending blend = Blending::kAdd;
  double saturation = 1;
  double haze = 0;
  double glow = 0;
  double glowRadius = 0.02;
  Color background{};
  bool dither = false;
  Palette palette{};

  bool operator==(const Tone&) const = default;
};

struct Stop {
  std::int64_t iterations = 0;
  Color color{};

  bool operator==(const Stop&) const = default;
};

struct EscapeTime {
  std::int64_t maxIterations = 1000;
  std::int64_t iterationsPerDecade = 0;
  Coloring coloring = Coloring::kSmooth;
  Color inside{};
  std::int64_t supersample = 1;
  std::int64_t period = 16;
  double offset = 0;
  double relief = 0;
  double lightAngle = 135;
  double outline = 0;
  std::vector<Stop> stops{{0, {0, 0, 255}}, {1000, kWhite}};

  bool operator==(const EscapeTime&) const = default;
};

struct Scene {
  std::int64_t format = kSceneFormat;
  std::string title{};
  Mode mode = Mode::kBuddhabrot;
  Orbit orbit{};
  Coefficients coefficients{};
  View view{};
  ImageSize image{};
  Print print{};
  Sampling sampling{};
  std::vector<Channel> channels{Channel{}};
  Spectrum spectrum{};
  Tone tone{};
  EscapeTime escapeTime{};
  Animation animation{};

  bool operator==(const Scene&) const = default;
};

Color channelColor(const Scene& scene, std::size_t channel);

bool hasSpectrum(const Scene& scene);
// A spectrum takes only the first.
std::size_t tracedChannels(const Scene& scene);
// Of its densities: one for each channel, or a spectrum's eight.
std::size_t layerCountOf(const Scene& scene);

// Densities are counted in pixels that are this many times finer than the picture's.
std::int64_t supersampleOf(const Scene& scene);
ImageSize countedSize(const Scene& scene);
double countedPixelSize(const Scene& scene);
// With those pixels for its own.
Scene countedScene(Scene scene);

// The scene's coefficients, with the channel's own in their place.
Coefficients channelCoefficients(const Scene& scene, std::size_t channel);
// Those of the first channel, or in escape-time mode the scene's own.
Coefficients leadingCoefficients(const Scene& scene);

// A pixel's side, in plane units. In a deep zoom it may round to 0.
double pixelSize(const Scene& scene);
// How many times larger the first scene's pixels are.
double pixelRatio(const Scene& scene, const Scene& other);

// The closest view that a mode takes. A closer one is an InputError.
const Decimal& leastSpan(Mode mode);
void requireSpanFor(Mode mode, const Decimal& span);
// Densities are true down to this span. Below it, the rounding of an orbit's steps begins to show.
inline constexpr double kClosestTrueSpan = 1e-10;
// Even near 0, a point is the sum of terms of about this size, and has their steps.
inline constexpr double kUsualTerm = 0.5;
// The distance between neighbouring numbers in view, in a type with that epsilon.
double numberStep(const Scene& scene, double epsilon);
// Whether it is an escape-time view that is too close for double precision, and may use more.
bool isDeep(const Scene& scene);
// The greatest of the channels' limits.
std::int64_t longestLimit(const Scene& scene);
// Of escape-time mode, with what the depth adds.
std::int64_t iterationLimit(const Scene& scene);

// Whether its colours need the angle of each orbit's last point.
bool needsAngles(const Scene& scene);

// e^(i * degrees), exact at right angles.
Complex turnBy(double degrees);

// A way in the picture, to the right and upwards, as a way in the plane; and back.
Complex wayInPlane(const View& view, Complex way);
Complex wayInPicture(const View& view, Complex way);

// The point of the plane at a place in the picture, given in pixels from its top left corner.
Complex planePoint(const Scene& scene, double column, double row);
DecimalComplex exactPlanePoint(const Scene& scene, double column, double row);
// The way from the centre to it, in spans.
Complex spansFromCenter(const Scene& scene, double column, double row);

// Where each of the axes zr, zi, cr and ci ends up in the plane.
std::array<Complex, 4> tiltedAxes(const Tilt& tilt);

// The formula and the start, with the coefficients' values put in.
struct BoundOrbit {
  Node step;
  Node start;
};
BoundOrbit bindOrbit(const Orbit& orbit, const Coefficients& coefficients);

// Throws InputError, with the key, unless the scene's values agree with each other.
void validate(const Scene& scene);

}  // namespace gb
