// .par files: entries of "name { key=value ... }".
#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <array>
#include <cmath>
#include <map>
#include <numbers>
#include <utility>

#include "base/text.h"
#include "scene_io/locations/location.h"

namespace gb {
namespace {

struct ParLine {
  std::string text;
  std::size_t number;
};

struct ParEntry {
  std::string name;
  std::vector<ParLine> lines{};
  bool isClosed = false;
};

// Without comments, and with continued lines joined.
std::vector<ParLine> parLinesOf(std::string_view text) {
  std::vector<ParLine> lines;
  std::size_t number = 0;
  bool continues = false;
  for (const std::string_view raw : split(text, '\n')) {
    ++number;
    std::string_view line = trim(raw.substr(0, raw.find(';')));
    if (line.empty()) continue;
    if (!continues) lines.push_back({{}, number});
    continues = line.ends_with('\\');
    if (continues) line.remove_suffix(1);
    lines.back().text += line;
  }
  return lines;
}

std::vector<ParEntry> parEntriesOf(std::string_view text) {
  std::vector<ParEntry> entries;
  // A name may stand on the line before its brace.
  std::string lastWords;
  for (const ParLine& line : parLinesOf(text)) {
    for (std::string_view rest = line.text; !rest.empty();) {
      const bool isInside = !entries.empty() && !entries.back().isClosed;
      const std::size_t brace = rest.find(isInside ? '}' : '{');
      const std::string_view part = trim(rest.substr(0, brace));
      rest.remove_prefix(brace == std::string_view::npos ? rest.size() : brace + 1);
      if (isInside) {
        entries.back().lines.push_back({std::string(part), line.number});
        entries.back().isClosed = brace != std::string_view::npos;
        continue;
      }
      if (!part.empty()) lastWords = part;
      if (brace != std::string_view::npos) entries.push_back({std::exchange(lastWords, {})});
    }
  }
  // Notes, and the formulas and systems that some entries use.
  std::erase_if(entries, [](const ParEntry& entry) {
    const std::string name = lowerCase(entry.name);
    return name == "comment" || name.starts_with("frm:") || name.starts_with("ifs:") ||
           name.starts_with("lsys:");
  });
  return entries;
}

// The last value of each key, and its line.
using ParKeys = std::map<std::string, ParLine>;

ParKeys keysOf(const ParEntry& entry) {
  ParKeys keys;
  for (const ParLine& line : entry.lines) {
    for (const std::string_view word : words(line.text)) {
      const std::size_t equals = std::min(word.find('='), word.size());
      const std::string key = lowerCase(word.substr(0, equals));
      // Without a value, a key only says how to save. An empty key is kept, to be reported.
      if (equals + 1 < word.size() || key.empty())
        keys[key] = {std::string(word.substr(std::min(equals + 1, word.size()))), line.number};
    }
  }
  return keys;
}

bool holdsAPlace(const ParEntry& entry) {
  const ParKeys keys = keysOf(entry);
  return keys.contains("type") || keys.contains("center-mag") || keys.contains("corners");
}

const ParEntry& chosenEntry(const std::vector<ParEntry>& entries, const std::string& name) {
  if (entries.empty())
    throw InputError("a Fractint parameter file needs an entry such as 'name { type=mandel ... }'");
  const auto found = std::ranges::find_if(entries, [&](const ParEntry& entry) {
    return name.empty() ? holdsAPlace(entry) : lowerCase(entry.name) == lowerCase(name);
  });
  if (found != entries.end() || name.empty()) return found == entries.end() ? entries.front() : *found;
  constexpr std::size_t kMostListed = 20;
  std::vector<std::string> names;
  for (std::size_t index = 0; index < std::min(entries.size(), kMostListed); ++index)
    names.push_back(quote(entries[index].name));
  throw InputError(fmt::format("there is no entry {}; the file has {}{}", quote(name), fmt::join(names, ", "),
                               entries.size() > kMostListed ? " and more" : ""));
}

using ParValues = std::vector<std::string_view>;

// Less than these cannot be seen.
constexpr double kLeastSkewDegrees = 0.5;
constexpr double kLeastStretch = 0.01;

double valueAt(const ParValues& values, std::size_t index) {
  return index < values.size() && !values[index].empty() ? parseModest(values[index]) : 0;
}

DecimalComplex pairAt(const ParValues& values, std::size_t index) {
  const auto part = [&](std::size_t place) {
    return valueAt(values, place) == 0 ? Decimal() : parsePlainNumber(values[place]);
  };
  return {part(index), part(index + 1)};
}

void readCenterMag(const ParValues& values, Location& location) {
  if (values.size() < 3) throw InputError("expected x/y/magnification");
  location.center = {parsePlainNumber(values[0]), parsePlainNumber(values[1])};
  location.span = Decimal(2).over(parsePositive(values[2]));
  const double stretch = valueAt(values, 3);
  // A mirror from left to right is one from top to bottom, and half a turn.
  location.flip = stretch < 0;
  location.rotation = (location.flip ? 180 : 0) - valueAt(values, 4);
  if (stretch != 0 && std::abs(std::abs(stretch) - 1) > kLeastStretch)
    location.leftOut.emplace_back("the stretch");
  if (std::abs(valueAt(values, 5)) > kLeastSkewDegrees) location.leftOut.emplace_back("the skew");
}

void readCorners(const ParValues& values, Location& location) {
  if (values.size() != 4 && values.size() != 6) throw InputError("expected xmin/xmax/ymin/ymax");
  const auto corner = [&](std::size_t x, std::size_t y) {
    return DecimalComplex(parsePlainNumber(values[x]), parsePlainNumber(values[y]));
  };
  const DecimalComplex lowerLeft = values.size() == 6 ? corner(4, 5) : corner(0, 2);
  const DecimalComplex left = corner(0, 3) - lowerLeft;
  const DecimalComplex lower = corner(1, 2) - lowerLeft;
  if (left == 0 || lower == 0) throw InputError("two of the corners are the same");
  const Decimal unit = std::max({left.re, -left.re, left.im, -left.im});
  const Complex up = left.inUnitsOf(unit);
  const Complex across = lower.inUnitsOf(unit);
  constexpr double kDegrees = 180 / std::numbers::pi;
  const double between = std::arg(up * std::conj(across)) * kDegrees;
  location.center = (corner(0, 3) + corner(1, 2)) * Decimal(0.5);
  location.span = std::abs(up) == 1 ? unit : unit.times(std::abs(up));
  location.rotation = std::arg(across) * kDegrees;
  location.flip = between < 0;
  location.frameAs(std::abs(across) / std::abs(up));
  if (std::abs(std::abs(between) - 90) > kLeastSkewDegrees) location.leftOut.emplace_back("the skew");
}

struct ParType {
  std::string_view name;
  bool isJulia;
  // 0 if the params hold it.
  double exponent;
};

constexpr std::array<ParType, 8> kParTypes{{{"mandel", false, 2},
                                            {"mandelfp", false, 2},
                                            {"mandel4", false, 4},
                                            {"manzpower", false, 0},
                                            {"julia", true, 2},
                                            {"juliafp", true, 2},
                                            {"julia4", true, 4},
                                            {"julzpower", true, 0}}};

class EntryReader {
 public:
  explicit EntryReader(const ParEntry& entry)
      : keys_(keysOf(entry)), location_{.title = entry.name, .limit = 150} {}

  Location run() {
    if (keys_.contains(""))
      throw InputError("a key and its value are written as key=value, with no spaces",
                       {.line = keys_[""].number});
    readFractal();
    // Whichever comes later counts.
    const bool hasBoth = keys_.contains("corners") && keys_.contains("center-mag");
    if (hasBoth) keys_.erase(keys_["corners"].number < keys_["center-mag"].number ? "corners" : "center-mag");
    read("center-mag", [&](const ParValues& values) { readCenterMag(values, location_); });
    read("corners", [&](const ParValues& values) { readCorners(values, location_); });
    read("maxiter", [&](const ParValues& values) { location_.limit = parseLimit(values[0]); });
    read("bailout", [&](const ParValues& values) { location_.ownRadius = std::sqrt(parseLimit(values[0])); });
    readColors();
    if (const std::string radius = textOf("invert");
        radius.substr(0, radius.find('/')).find_first_not_of("0.") != std::string::npos)
      location_.leftOut.emplace_back("the inversion");
    if (forcesFalseSymmetry()) location_.leftOut.emplace_back("the forced symmetry");
    if (textOf("3d").starts_with('y')) location_.leftOut.emplace_back("the 3D view");
    if (textOf("passes") == "o") location_.leftOut.emplace_back("the drawing of orbits");
    return location_;
  }

 private:
  [[nodiscard]] std::string textOf(const std::string& key) const {
    return keys_.contains(key) ? lowerCase(keys_.at(key).text) : "";
  }

  void read(const std::string& key, const std::function<void(const ParValues&)>& take) const {
    if (const auto found = keys_.find(key); found != keys_.end())
      at({.line = found->second.number, .key = key}, [&] { take(split(found->second.text, '/')); });
  }

  void readFractal() {
    ParType type = kParTypes.front();
    read("type", [&](const ParValues& values) {
      const auto found = std::ranges::find(kParTypes, lowerCase(values[0]), &ParType::name);
      if (found != kParTypes.end()) type = *found;
      if (found != kParTypes.end()) return;
      refuseFractal(textOf("type") == "formula" ? "of type 'formula', in Fractint's own formula language"
                                                : "of type " + quote(values[0]));
    });
    DecimalComplex constant = type.isJulia ? Complex(0.3, 0.6) : 0;
    if (type.exponent != 0) location_.exponent = type.exponent;
    read("params", [&](const ParValues& values) {
      constant = pairAt(values, 0);
      if (type.exponent == 0 && values.size() > 2) location_.exponent = pairAt(values, 2).rounded();
    });
    if (type.isJulia || type.exponent == 4) location_.center = 0;
    if (type.isJulia) location_.juliaConstant = constant;
    location_.start = constant;
    location_.startsAtPoint = !keys_.contains("initorbit") || textOf("initorbit").starts_with('p');
    if (!location_.startsAtPoint)
      read("initorbit", [&](const ParValues& values) { location_.start = constant + pairAt(values, 0); });
  }

  // Fractint copies half of the picture only where the axis is in it.
  [[nodiscard]] bool forcesFalseSymmetry() const {
    const std::string symmetry = textOf("symmetry");
    const Complex center = location_.center.rounded();
    const bool holdsRealAxis = location_.span > 2 * std::abs(center.imag());
    if (symmetry == "xaxis")
      return holdsRealAxis && (location_.exponent.imag() != 0 || location_.start.im != 0);
    const bool isEven = location_.juliaConstant && location_.exponent.imag() == 0 &&
                        std::fmod(location_.exponent.real(), 2) == 0;
    if (symmetry.empty() || symmetry == "none" || (symmetry == "origin" && isEven)) return false;
    return holdsRealAxis || location_.span > std::abs(center.real());
  }

  // One that begins with @ names a palette file of Fractint's.
  void readColors() {
    if (!keys_.contains("colors") || textOf("colors").starts_with('@')) return;
    location_.colors = parseFractintColors(keys_["colors"].text);
    if (location_.colors.empty()) {
      location_.leftOut.emplace_back("the colours, which are damaged");
      return;
    }
    const std::string inside = keys_.contains("inside") ? textOf("inside") : "1";
    if (inside.size() <= 3 && inside.find_first_not_of("0123456789") == std::string::npos)
      location_.inside = location_.colors[std::stoul(inside) % location_.colors.size()];
  }

  ParKeys keys_;
  Location location_;
};

}  // namespace

Location parseFractint(std::string_view text, const std::string& entry) {
  const std::vector<ParEntry> entries = parEntriesOf(text);
  const ParEntry& chosen = chosenEntry(entries, entry);
  if (!chosen.isClosed)
    throw InputError(fmt::format("the entry {} has no closing brace", quote(chosen.name)));
  Location location = EntryReader(chosen).run();
  if (!holdsAPlace(chosen))
    throw InputError(fmt::format("the entry {} has no type, center-mag or corners", quote(chosen.name)));
  return location;
}

}  // namespace gb
