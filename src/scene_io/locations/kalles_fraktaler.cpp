// .kfr files: lines of "Key: value".
#include <fmt/format.h>

#include <array>
#include <map>

#include "base/text.h"
#include "scene_io/locations/location.h"

namespace gb {
namespace {

// Throws otherwise.
bool isMandelbrotType(std::string_view value) {
  static constexpr std::array<std::string_view, 10> kTypes{"Mandelbrot",
                                                           "Burning Ship",
                                                           "Buffalo",
                                                           "Celtic",
                                                           "Mandelbar",
                                                           "Mandelbar Celtic",
                                                           "Perpendicular Mandelbrot",
                                                           "Perpendicular Burning Ship",
                                                           "Perpendicular Celtic",
                                                           "Perpendicular Buffalo"};
  const Decimal type = parsePlainNumber(value);
  for (std::size_t index = 1; index < kTypes.size(); ++index) {
    if (type == static_cast<double>(index))
      refuseFractal(fmt::format("{} (type {})", kTypes.at(index), index));
  }
  if (type != 0) refuseFractal("type " + quote(value));
  return true;
}

// The power of one that is the plain set: one line of one stanza, with no folds and nothing added.
double powerOfHybrid(std::string_view value) {
  constexpr std::string_view kFront = "0/1|0,0,0,0,";
  constexpr std::string_view kBack = ",1,0;0,0,0,0,0,0,0;0";
  const std::size_t end = value.find(',', kFront.size());
  if (!value.starts_with(kFront) || end == std::string_view::npos || value.substr(end) != kBack)
    refuseFractal("a hybrid formula");
  return parseLimit(value.substr(kFront.size(), end - kFront.size()));
}

struct KallesEntry {
  std::string_view name;
  std::string value;
  std::size_t line;
};

// By their names in lower case. A forum or a mail program may have broken a long number.
std::map<std::string, KallesEntry> kallesEntriesOf(std::string_view text) {
  std::map<std::string, KallesEntry> entries;
  std::string* value = nullptr;
  std::size_t number = 0;
  for (const std::string_view raw : split(text, '\n')) {
    ++number;
    const std::string_view line = trim(raw);
    if (line.empty() || line.starts_with('#') || line.starts_with(';')) continue;
    if (const std::size_t colon = line.find(':'); colon != std::string_view::npos) {
      const std::string_view name = trim(line.substr(0, colon));
      value = &(entries[lowerCase(name)] = {name, std::string(trim(line.substr(colon + 1))), number}).value;
    } else if (value != nullptr) {
      if (value->ends_with('\\')) value->pop_back();
      *value += line;
    } else {
      throw InputError("expected a Kalles Fraktaler line such as 'Re: -0.75', not " + quote(line),
                       {.line = number});
    }
  }
  return entries;
}

}  // namespace

Location parseKallesFraktaler(std::string_view text) {
  const std::map<std::string, KallesEntry> entries = kallesEntriesOf(text);
  const auto read = [&](const std::string& key, auto parse, decltype(parse("")) usual) {
    const auto found = entries.find(key);
    if (found == entries.end()) return usual;
    const KallesEntry& entry = found->second;
    return at({.line = entry.line, .key = std::string(entry.name)}, [&] { return parse(entry.value); });
  };
  const auto number = [&](const std::string& key) { return read(key, parseModest, 0); };
  read("fractaltype", isMandelbrotType, true);
  // A file may hold a formula alone, which is then shown whole.
  const bool hasPlace = !entries.contains("fractaltype") || entries.contains("re") ||
                        entries.contains("im") || entries.contains("zoom");
  for (const char* name : {"Re", "Im", "Zoom"}) {
    if (hasPlace && !entries.contains(lowerCase(name)))
      throw InputError(fmt::format("a Kalles Fraktaler location needs a line '{}:'", name));
  }
  Location location;
  location.center = {read("re", parsePlainNumber, 0), read("im", parsePlainNumber, 0)};
  location.span = Decimal(4).over(read("zoom", parsePositive, 1));
  location.limit = read("iterations", parseLimit, location.limit);
  location.flip = number("imagpointsup") == 0;
  location.rotation = location.flip ? number("rotateangle") : -number("rotateangle");
  location.exponent = read("power", parseLimit, 2);
  if (number("usehybridformula") != 0) {
    if (!entries.contains("hybridformula")) refuseFractal("a hybrid formula");
    location.exponent = read("hybridformula", powerOfHybrid, 2);
  }
  location.start = Complex(number("seedr"), number("seedi"));
  if (number("stretchamount") != 0) location.leftOut.emplace_back("the stretch");
  if (number("rotate") != 0) location.leftOut.emplace_back("'Rotate', of versions before 2.15");
  if (number("exponentialmap") != 0) location.leftOut.emplace_back("the exponential map");
  return location;
}

}  // namespace gb
