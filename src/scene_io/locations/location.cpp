#include "scene_io/locations/location.h"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <cmath>

#include "base/encoding.h"
#include "base/pasted_text.h"
#include "base/text.h"
#include "scene/keys.h"
#include "scene/numbers.h"

namespace gb {
namespace {

constexpr std::size_t kMostNamesShown = 100;

// Only a name may have letters beyond ASCII, and it does no harm to lose them.
std::string plainTextOf(std::string_view bytes) {
  std::string text;
  try {
    text = decodeTextFile(bytes);
  } catch (const InputError&) {
    text = decodeAsciiFile(bytes);
  }
  // DOS ends a file with Ctrl-Z.
  return withPlainSigns(withoutFence(text.substr(0, text.find('\x1a'))));
}

}  // namespace

void Location::leaveOut(std::string_view name) {
  const std::string shown = quote(name);
  if (leftOut.size() <= kMostNamesShown && std::ranges::count(leftOut, shown) == 0) leftOut.push_back(shown);
}

bool isLocationName(const Path& path) {
  const std::string extension = extensionOf(path);
  return extension == ".kfr" || extension == ".par" || extension == ".xpf";
}

SceneDraft parseLocationFile(std::string_view bytes, const Path& path, const std::string& entry) {
  return at({.file = path.string()}, [&] {
    const std::string text = plainTextOf(bytes);
    if (extensionOf(path) == ".par") return draftOf(parseFractint(text, entry), path.string());
    return draftOf(extensionOf(path) == ".kfr" ? parseKallesFraktaler(text) : parseXaos(text), path.string());
  });
}

SceneDraft draftOf(const Location& location, const std::string& fileName) {
  constexpr std::int64_t kShortestPeriod = 32;
  SceneDraft draft;
  Scene& scene = draft.scene;
  scene.title = location.title;
  scene.mode = Mode::kEscapeTime;
  draft.set("view.center", location.center.text(), {.file = fileName});
  draft.set("view.span", location.span.text(), {.file = fileName});
  scene.escapeTime.maxIterations = location.limit;
  scene.escapeTime.coloring = Coloring::kCycle;
  // Places that need a high limit have escape times that lie further apart.
  scene.escapeTime.period =
      std::max<std::int64_t>(kShortestPeriod, std::llround(std::sqrt(location.limit) / 2));
  scene.tone.palette = *findPalette("tide");
  std::vector<std::string> names = location.leftOut;
  if (names.size() > kMostNamesShown) names.back() = "and more";
  if (!names.empty()) {
    draft.doubts[fileName] = fmt::format("{}: only the place and the iteration limit are read; left out: {}",
                                         fileName, fmt::join(names, ", "));
  }
  return draft;
}

Decimal parsePlainNumber(std::string_view text) {
  std::string_view digits = trim(text);
  const bool isNegative = digits.starts_with('-');
  if (isNegative || digits.starts_with('+')) digits.remove_prefix(1);
  if (digits.empty() || Decimal::lengthAtStartOf(digits) != digits.size()) {
    throw InputError(quote(text) + " is not a number" +
                     (digits.find(',') == std::string_view::npos ? "" : "; write decimals as 0.5"));
  }
  return isNegative ? -Decimal::parse(digits) : Decimal::parse(digits);
}

Decimal parsePositive(std::string_view text) {
  Decimal number = parsePlainNumber(text);
  if (number <= 0) throw InputError(quote(text) + " is not above 0");
  return number;
}

std::int64_t parseLimit(std::string_view text) {
  const std::int64_t limit = parseWhole(parsePlainNumber(text).text());
  requireInRange(static_cast<double>(limit), parameterAt("escape_time.max_iterations").range);
  return limit;
}

void refuseFractal(std::string_view name) {
  throw InputError(
      fmt::format("the fractal is {}; only places in the Mandelbrot set of z^2 + c are read", name));
}

}  // namespace gb
