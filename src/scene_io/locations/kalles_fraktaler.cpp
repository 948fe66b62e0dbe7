// .kfr files: lines of "Key: value".
#include <fmt/format.h>

#include <array>
#include <set>

#include "base/text.h"
#include "scene_io/locations/location.h"

namespace gb {
namespace {

void requireMandelbrotType(std::string_view value) {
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
}

void readKallesKey(const std::string& key, std::string_view name, std::string_view value,
                   Location& location) {
  if (key == "re") {
    location.center.re = parsePlainNumber(value);
  } else if (key == "im") {
    location.center.im = parsePlainNumber(value);
  } else if (key == "zoom") {
    location.span = Decimal(4).over(parsePositive(value));
  } else if (key == "iterations") {
    location.limit = parseLimit(value);
  } else if (key == "fractaltype") {
    requireMandelbrotType(value);
  } else if (key == "power") {
    if (parsePlainNumber(value) != 2) refuseFractal("of power " + quote(value));
  } else if (key == "usehybridformula") {
    if (parsePlainNumber(value) != 0) refuseFractal("a hybrid formula");
  } else {
    location.leaveOut(name);
  }
}

}  // namespace

Location parseKallesFraktaler(std::string_view text) {
  // A forum or a mail program may have broken a long number.
  struct Entry {
    std::string_view name;
    std::string value;
    std::size_t line;
  };
  std::vector<Entry> entries;
  std::size_t number = 0;
  for (const std::string_view raw : split(text, '\n')) {
    ++number;
    const std::string_view line = trim(raw);
    if (line.empty() || line.starts_with('#') || line.starts_with(';')) continue;
    const std::size_t colon = line.find(':');
    if (colon == std::string_view::npos && entries.empty())
      throw InputError("expected a Kalles Fraktaler line such as 'Re: -0.75', not " + quote(line),
                       {.line = number});
    if (colon != std::string_view::npos) entries.push_back({trim(line.substr(0, colon)), {}, number});
    std::string& value = entries.back().value;
    if (value.ends_with('\\')) value.pop_back();
    value += colon == std::string_view::npos ? line : trim(line.substr(colon + 1));
  }
  Location location;
  std::set<std::string> keys;
  for (const Entry& entry : entries) {
    const std::string key = lowerCase(entry.name);
    keys.insert(key);
    at({.line = entry.line, .key = std::string(entry.name.substr(0, 40))},
       [&] { readKallesKey(key, entry.name, entry.value, location); });
  }
  for (const char* name : {"Re", "Im", "Zoom"}) {
    if (!keys.contains(lowerCase(name)))
      throw InputError(fmt::format("a Kalles Fraktaler location needs a line '{}:'", name));
  }
  return location;
}

}  // namespace gb
