// .par files: entries of "name { key=value ... }".
#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <array>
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

const ParEntry& chosenEntry(const std::vector<ParEntry>& entries, const std::string& name) {
  if (entries.empty())
    throw InputError("a Fractint parameter file needs an entry such as 'name { type=mandel ... }'");
  const auto found = std::ranges::find(entries, lowerCase(name),
                                       [](const ParEntry& entry) { return lowerCase(entry.name); });
  if (found != entries.end() || name.empty()) return name.empty() ? entries.front() : *found;
  constexpr std::size_t kMostListed = 20;
  std::vector<std::string> names;
  for (std::size_t index = 0; index < std::min(entries.size(), kMostListed); ++index)
    names.push_back(quote(entries[index].name));
  throw InputError(fmt::format("there is no entry {}; the file has {}{}", quote(name), fmt::join(names, ", "),
                               entries.size() > kMostListed ? " and more" : ""));
}

void readCenterMag(const std::vector<std::string_view>& parts, Location& location) {
  if (parts.size() < 3) throw InputError("expected x/y/magnification");
  location.center = {parsePlainNumber(parts[0]), parsePlainNumber(parts[1])};
  location.span = Decimal(2).over(parsePositive(parts[2]));
  constexpr std::array kMore{std::pair("the stretch of center-mag", 1.0),
                             std::pair("the rotation of center-mag", 0.0),
                             std::pair("the skew of center-mag", 0.0)};
  for (std::size_t index = 0; index < kMore.size() && index + 3 < parts.size(); ++index) {
    if (!parts[index + 3].empty() && parsePlainNumber(parts[index + 3]) != kMore.at(index).second)
      location.leftOut.emplace_back(kMore.at(index).first);
  }
}

void readCorners(const std::vector<std::string_view>& parts, Location& location) {
  if (parts.size() != 4 && parts.size() != 6) throw InputError("expected xmin/xmax/ymin/ymax");
  const DecimalComplex least(parsePlainNumber(parts[0]), parsePlainNumber(parts[2]));
  const DecimalComplex greatest(parsePlainNumber(parts[1]), parsePlainNumber(parts[3]));
  if (least.im == greatest.im) throw InputError("ymin and ymax are the same");
  location.center = (least + greatest) * Decimal(0.5);
  location.span = std::max(greatest.im - least.im, least.im - greatest.im);
  if (greatest.im < least.im || greatest.re < least.re) location.leftOut.emplace_back("the flip of corners");
  if (parts.size() == 6) location.leftOut.emplace_back("the third of the corners");
}

void readParKey(const std::string& key, std::string_view value, Location& location) {
  const std::vector<std::string_view> parts = split(value, '/');
  const auto isZero = [](std::string_view part) {
    return part.find_first_not_of("+-0.") == std::string_view::npos;
  };
  if (key == "type") {
    if (lowerCase(value) != "mandel" && lowerCase(value) != "mandelfp")
      refuseFractal("of type " + quote(value));
  } else if (key == "center-mag") {
    // Without a value, it only says how to save.
    if (!value.empty()) readCenterMag(parts, location);
  } else if (key == "corners") {
    if (!value.empty()) readCorners(parts, location);
  } else if (key == "maxiter") {
    location.limit = parseLimit(value);
  } else if (key != "reset" && key != "float" && (key != "params" || !std::ranges::all_of(parts, isZero))) {
    location.leaveOut(key);
  }
}

}  // namespace

Location parseFractint(std::string_view text, const std::string& entry) {
  const std::vector<ParEntry> entries = parEntriesOf(text);
  const ParEntry& chosen = chosenEntry(entries, entry);
  if (!chosen.isClosed)
    throw InputError(fmt::format("the entry {} has no closing brace", quote(chosen.name)));
  Location location{.title = chosen.name};
  bool hasSettings = false;
  for (const ParLine& line : chosen.lines) {
    for (const std::string_view word : words(line.text)) {
      const std::size_t equals = std::min(word.find('='), word.size());
      const std::string key = lowerCase(word.substr(0, equals));
      if (key.empty())
        throw InputError("a key and its value are written as key=value, with no spaces",
                         {.line = line.number});
      at({.line = line.number, .key = key.substr(0, 40)},
         [&] { readParKey(key, word.substr(std::min(equals + 1, word.size())), location); });
      hasSettings = hasSettings || key == "type" || key == "center-mag" || key == "corners";
    }
  }
  if (!hasSettings)
    throw InputError(fmt::format("the entry {} has no type, center-mag or corners", quote(chosen.name)));
  return location;
}

}  // namespace gb
