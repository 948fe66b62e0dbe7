#include "scene_io/locations/location.h"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <cmath>
#include <numbers>

#include "base/encoding.h"
#include "base/pasted_text.h"
#include "base/text.h"
#include "scene/numbers.h"

namespace gb {
namespace {

// Only a name may have letters beyond ASCII, and it does no harm to lose them.
std::string plainTextOf(std::string_view bytes, bool keepsBackticks) {
  std::string text;
  try {
    text = decodeTextFile(bytes);
  } catch (const InputError&) {
    text = decodeAsciiFile(bytes);
  }
  return withPlainSigns(keepsBackticks ? text : withoutFence(text));
}

bool isFraktaler3Name(const Path& path) { return lowerCase(path.filename().string()).ends_with(".f3.toml"); }

// With no more digits than the view needs, so that it fits a formula.
std::string termOf(const DecimalComplex& number, double decades) {
  constexpr double kMostDecimals = 400;
  if (number.isShort() || decades < 10) return "(" + formatComplex(number.rounded()) + ")";
  const auto decimals = static_cast<int>(std::min(kMostDecimals, decades + 10));
  return fmt::format("({}{}i)", number.re.fixedText(decimals), number.im.fixedText(decimals));
}

bool grows(const Location& location) { return location.exponent.imag() == 0 && location.exponent.real() > 1; }

// From 0, the first step leads to the point. That start has the shortcuts and the deepest zooms.
bool startsAStepEarlier(const Location& location) {
  return !location.juliaConstant && location.startsAtPoint && location.start == 0 && grows(location);
}

void setOrbit(SceneDraft& draft, const Location& location, double decades, const Place& origin) {
  const Complex exponent = location.exponent;
  const bool isPlain = exponent.imag() == 0 && exponent.real() >= 0;
  std::string added = location.point;
  std::string start = location.start == 0 ? "0" : termOf(location.start, decades);
  if (location.juliaConstant) {
    const bool fitsASlider = location.juliaConstant->isShort() || decades < 10;
    added = fitsASlider ? "k" : termOf(*location.juliaConstant, decades);
    if (fitsASlider) draft.set("coefficients.k", formatComplex(location.juliaConstant->rounded()), origin);
    start = location.point;
  } else if (location.startsAtPoint && !startsAStepEarlier(location)) {
    start = location.start == 0 ? location.point : location.point + " + " + start;
  }
  draft.set("orbit.formula",
            fmt::format("z^{} + {}", isPlain ? formatComplex(exponent) : termOf(exponent, 0), added), origin);
  draft.set("orbit.start", start, origin);
}

// Smooth colours need a large one, but the step after the escape must stay finite. Where the radius shapes
// the set or its bands of colour, it is the file's own.
double radiusFor(const Location& location) {
  if (!grows(location) || location.ownRadius < 2 || !location.colors.empty()) return location.ownRadius;
  return std::max(2.0, std::floor(std::pow(10, std::min(4.0, 140 / std::norm(location.exponent)))));
}

void setColors(Scene& scene, const Location& location, double decades) {
  constexpr std::int64_t kShortestPeriod = 32;
  // Places that need a high limit have escape times that lie further apart. Some files only ask for the most.
  const double needed = std::min(location.limit, 1000 * (1 + decades) * (1 + decades));
  scene.escapeTime.period = std::max<std::int64_t>(kShortestPeriod, std::llround(std::sqrt(needed) / 2));
  scene.escapeTime.coloring = location.colors.empty() ? Coloring::kCycle : Coloring::kIndex;
  scene.escapeTime.inside = location.inside;
  scene.tone.palette = location.colors.empty() ? *findPalette("tide") : Palette{.colors = location.colors};
  if (!location.colors.empty() && startsAStepEarlier(location)) scene.escapeTime.offset = -1;
}

SceneDraft draftOf(Location location, const std::string& fileName) {
  // Nearer the surface, no pixel takes that long.
  constexpr double kDecadesOfLongOrbits = 30;
  const Place origin{.file = fileName};
  const double decades = std::max(0.0, (View{}.span.log() - location.span.log()) / std::numbers::ln10);
  SceneDraft draft;
  Scene& scene = draft.scene;
  scene.title = location.title;
  scene.mode = Mode::kEscapeTime;
  draft.set("view.center", location.center.text(), origin);
  draft.set("view.span", location.span.text(), origin);
  scene.view.rotation = std::remainder(location.rotation, 360) + 0.0;
  scene.view.flip = location.flip;
  scene.image = location.image;
  scene.escapeTime.maxIterations = std::llround(std::min<double>(location.limit, kMostIterations));
  if (location.limit > kMostIterations && decades > kDecadesOfLongOrbits)
    location.leftOut.emplace_back("the iterations above 1e9");
  setOrbit(draft, location, decades, origin);
  draft.set("orbit.escape_radius", formatReal(radiusFor(location)), origin);
  setColors(scene, location, decades);
  if (!location.leftOut.empty()) {
    draft.doubts[fileName] = fmt::format("{}: this will differ from its own program's picture; left out: {}",
                                         fileName, fmt::join(location.leftOut, ", "));
  }
  return draft;
}

}  // namespace

void Location::frameAs(double widthOverHeight) {
  const auto width = static_cast<double>(ImageSize{}.width);
  const auto height = static_cast<double>(ImageSize{}.height);
  image = {std::llround(std::clamp(height * widthOverHeight, 1.0, width)),
           std::llround(std::clamp(width / widthOverHeight, 1.0, height))};
  if (widthOverHeight < 1) span = span.times(std::max(widthOverHeight, 1 / height));
}

bool isLocationName(const Path& path) {
  const std::string extension = extensionOf(path);
  return extension == ".kfr" || extension == ".par" || extension == ".xpf" || isFraktaler3Name(path);
}

SceneDraft parseLocationFile(std::string_view bytes, const Path& path, const std::string& entry) {
  return at({.file = path.string()}, [&] {
    // They are digits of Fractint's colours, and a fence around its entries does no harm.
    const std::string text = plainTextOf(bytes, extensionOf(path) == ".par");
    if (isFraktaler3Name(path)) return draftOf(parseFraktaler3(text), path.string());
    if (extensionOf(path) == ".par") return draftOf(parseFractint(text, entry), path.string());
    return draftOf(extensionOf(path) == ".kfr" ? parseKallesFraktaler(text) : parseXaos(text), path.string());
  });
}

Decimal parsePlainNumber(std::string_view text) {
  // Room is left for a few digits before the point.
  constexpr std::size_t kMostDecimals = kMostDigits - 40;
  std::string_view digits = trim(text);
  const bool isNegative = digits.starts_with('-');
  if (isNegative || digits.starts_with('+')) digits.remove_prefix(1);
  if (digits.empty() || Decimal::lengthAtStartOf(digits) != digits.size()) {
    throw InputError(quote(text) + " is not a number" +
                     (digits.find(',') == std::string_view::npos ? "" : "; write decimals as 0.5"));
  }
  std::string kept(digits);
  const std::size_t end = std::min(kept.find_first_of("eE"), kept.size());
  if (const std::size_t point = kept.find('.'); point < end && end - point > kMostDecimals)
    kept.erase(point + kMostDecimals, end - point - kMostDecimals);
  return isNegative ? -Decimal::parse(kept) : Decimal::parse(kept);
}

Decimal parsePositive(std::string_view text) {
  Decimal number = parsePlainNumber(text);
  if (number <= 0) throw InputError(quote(text) + " is not above 0");
  return number;
}

double parseModest(std::string_view text) {
  const double number = parsePlainNumber(text).rounded();
  if (std::abs(number) > 1e30) throw InputError(quote(text) + " is out of range");
  return number;
}

double parseLimit(std::string_view text) {
  const double limit = parseModest(text);
  if (limit < 1 || limit != std::floor(limit))
    throw InputError(quote(text) + " is not a whole number above 0");
  return limit;
}

void refuseFractal(std::string_view name) {
  throw InputError(
      fmt::format("the fractal is {}; only Mandelbrot and Julia sets of z^d + c are read", name));
}

}  // namespace gb
