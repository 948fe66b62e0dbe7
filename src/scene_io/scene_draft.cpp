#include "scene_io/scene_draft.h"

#include <fmt/format.h>

#include <algorithm>

#include "base/text.h"
#include "kernels/picture/tone.h"
#include "scene/keys.h"
#include "scene/numbers.h"
#include "scene_io/animation_input.h"
#include "scene_io/palette_file.h"
#include "scene_io/toml_input.h"

namespace gb {
namespace {

constexpr std::string_view kRegionExample = "[-2, -2, 2, 2]";

bool isComplex(const Field& field) {
  return std::holds_alternative<Complex*>(field) || std::holds_alternative<DecimalComplex*>(field);
}

Region readRegion(const toml::node& node, const Range& range) {
  const toml::array& list = listOf(node, kRegionExample);
  if (list.size() != 4) throw InputError(fmt::format("expected four numbers, such as {}", kRegionExample));
  const auto number = [&](std::size_t index) { return realOf(list[index], range); };
  return {{number(0), number(1)}, {number(2), number(3)}};
}

Interval readInterval(const toml::node& node, const Range& range) {
  const toml::array& list = listOf(node, "[0, 1]");
  if (list.size() != 2) throw InputError("expected two numbers, such as [0, 1]");
  return {realOf(list[0], range), realOf(list[1], range)};
}

const Path& allowed(const std::optional<Path>& folder, const std::string& name) {
  if (!folder) throw InputError("a link may name no file, and this names " + quote(name));
  return *folder;
}

Palette readPalette(const toml::node& node, const std::optional<Path>& folder) {
  const toml::array* list = node.as_array();
  if (list == nullptr) {
    const std::string name = textOf(node);
    return loadPalette(name, name.empty() || findPalette(name) != nullptr ? Path() : allowed(folder, name));
  }
  std::vector<Color> colors;
  std::vector<double> places;
  for (const toml::node& entry : *list) {
    at(lineOf(entry), [&] {
      if (entry.is_table() != list->front().is_table())
        throw InputError(R"(a palette is all colours, or all stops such as { at = 0.3, color = "#ff8000" })");
      if (!entry.is_table()) return colors.push_back(parseColor(textOf(entry)));
      const toml::table& stop = tableOf(entry, {"at", "color"});
      const double place = realOf(requiredIn(stop, "at"), {0, 1});
      if (!places.empty() && place < places.back())
        throw InputError(fmt::format("the stops must rise, and {} follows {}", place, places.back()));
      places.push_back(place);
      colors.push_back(parseColor(textOf(requiredIn(stop, "color"))));
    });
  }
  Palette palette = paletteOf(std::move(colors));
  palette.places = std::move(places);
  return palette;
}

std::vector<Stop> readStops(const toml::node& node, const Range& range) {
  std::vector<Stop> stops;
  for (const toml::node& entry : listOf(node, R"([{ iterations = 0, color = "#0000ff" }])")) {
    at(lineOf(entry), [&] {
      const toml::table& table = tableOf(entry, {"iterations", "color"});
      stops.push_back({parseWhole(textOf(requiredIn(table, "iterations"))),
                       parseColor(textOf(requiredIn(table, "color")))});
      requireInRange(static_cast<double>(stops.back().iterations), range);
    });
  }
  std::ranges::stable_sort(stops, {}, &Stop::iterations);
  return stops;
}

class Reader {
 public:
  // Without `numbersLines`, the nodes come from an option, whose lines mean nothing.
  Reader(SceneDraft& draft, Place source, std::optional<Path> folder, bool numbersLines)
      : draft_(draft), source_(std::move(source)), folder_(std::move(folder)), numbersLines_(numbersLines) {}

  void read(const std::string& key, const toml::node& node) {
    const Place place{source_.file, numbersLines_ ? lineOf(node).line : 0, key};
    draft_.doubts.erase(key);
    try {
      at(place, [&] { readUnplaced(key, node); });
    } catch (const InputError& error) {
      if (numbersLines_ || error.place().file != source_.file) throw;
      throw InputError(error.problem(), {source_.file, 0, error.place().key});
    }
    draft_.origins[key] = place;
  }

 private:
  void readUnplaced(const std::string& key, const toml::node& node) {
    if (key == "channel") return readChannels(node);
    if (isTableKey(key)) return readTable(key, node);
    const Target target = findKey(key);
    const Field field = locate(draft_.scene, target);
    if (std::holds_alternative<Coefficients*>(field)) {
      readTable(key, node);
    } else if (auto* const* region = std::get_if<Region*>(&field)) {
      **region = readRegion(node, target.parameter->range);
    } else if (auto* const* interval = std::get_if<Interval*>(&field)) {
      **interval = readInterval(node, target.parameter->range);
    } else if (auto* const* palette = std::get_if<Palette*>(&field)) {
      **palette = readPalette(node, folder_);
    } else if (auto* const* stops = std::get_if<std::vector<Stop>*>(&field)) {
      **stops = readStops(node, target.parameter->range);
    } else if (auto* const* tracks = std::get_if<std::vector<Track>*>(&field)) {
      **tracks = readEach(node, target.parameter->range, readTrack);
      noteDoubts(key, node);
    } else if (auto* const* spins = std::get_if<std::vector<Spin>*>(&field)) {
      **spins = readEach(node, target.parameter->range, readSpin);
    } else if (auto* const* pulses = std::get_if<std::vector<Pulse>*>(&field)) {
      **pulses = readEach(node, target.parameter->range, readPulse);
    } else if (isComplex(field)) {
      setFromText(draft_.scene, target, complexTextOf(node));
      noteDoubts(key, node);
    } else {
      setFromText(draft_.scene, target, textOf(node));
    }
    if (key == "animation.sound" && !draft_.scene.animation.sound.empty())
      draft_.scene.animation.heard = {
          std::filesystem::absolute(allowed(folder_, draft_.scene.animation.sound) / ".").lexically_normal()};
  }

  void noteDoubts(const std::string& key, const toml::node& node) {
    if (const toml::array* list = node.as_array()) {
      for (const toml::node& entry : *list) noteDoubts(key, entry);
    } else if (const toml::table* table = node.as_table()) {
      for (const auto& [name, value] : *table) noteDoubts(key, value);
    } else if (const std::optional<std::string> doubt = doubtAboutQuotient(node.value_or(std::string()))) {
      draft_.doubts[key] =
          InputError(*doubt, {source_.file, numbersLines_ ? lineOf(node).line : 0, key}).what();
    }
  }

  void readTable(const std::string& key, const toml::node& node) {
    const toml::table* table = node.as_table();
    if (table == nullptr) throw InputError("expected a table of keys, not a single value or a list");
    for (const auto& [name, value] : *table) read(key + "." + std::string(name.str()), value);
  }

  void readChannels(const toml::node& node) {
    const toml::array* list = node.as_array();
    // [channel] for [[channel]] is a common slip, and can mean only one thing.
    if (list == nullptr) return read("channel.0", node);
    if (list->size() > kMaxChannels)
      throw InputError(fmt::format("there are {} channels; the limit is 8", list->size()));
    draft_.scene.channels.assign(std::max<std::size_t>(list->size(), 1), Channel{});
    for (std::size_t index = 0; index < list->size(); ++index)
      read(fmt::format("channel.{}", index), (*list)[index]);
  }

  SceneDraft& draft_;
  Place source_;
  // Not set if no file may be named.
  std::optional<Path> folder_;
  bool numbersLines_;
};

// Gives nothing if the value is bare text.
std::optional<toml::table> parseOptionValue(Scene scene, const std::string& key, std::string_view value) {
  const auto wrapped = [](std::string_view text) { return parseToml("value = " + std::string(text)); };
  const bool isQuoted = value.size() >= 2 && value.find_first_of("\"'") == 0 && value.back() == value.front();
  const bool isList = value.find_first_of("[{") == 0;
  if (isTableKey(key)) return isList ? std::optional(wrapped(value)) : std::nullopt;
  const Field field = locate(scene, findKey(key));
  if (std::holds_alternative<std::string*>(field) || std::holds_alternative<Formula*>(field)) {
    try {
      return isQuoted ? std::optional(wrapped(value)) : std::nullopt;
    } catch (const InputError&) {
      return std::nullopt;
    }
  }
  if (isComplex(field) && parsePair(value)) return std::nullopt;
  if ((std::holds_alternative<Region*>(field) || std::holds_alternative<Interval*>(field)) && !isList)
    return wrapped(fmt::format("[{}]", value));
  return isQuoted || isList ? std::optional(wrapped(value)) : std::nullopt;
}

SceneDraft readScene(std::string_view text, const std::string& fileName, const std::optional<Path>& folder) {
  SceneDraft draft;
  const toml::table table = at({.file = fileName}, [&] { return parseToml(text); });
  Reader reader(draft, {.file = fileName}, folder, true);
  // First, because a newer format explains any unknown key.
  if (const toml::node* format = table.get("format")) reader.read("format", *format);
  for (const auto& [key, value] : table) reader.read(std::string(key.str()), value);
  return draft;
}

}  // namespace

Scene SceneDraft::finish() const {
  try {
    validate(scene);
  } catch (const InputError& error) {
    const auto origin = origins.find(error.place().key);
    if (origin == origins.end()) throw;
    throw InputError(error.problem(), origin->second);
  }
  return scene;
}

std::vector<std::string> SceneDraft::warnings() const {
  std::vector<std::string> all;
  all.reserve(doubts.size());
  for (const auto& [key, doubt] : doubts) all.push_back(doubt);
  return all;
}

void SceneDraft::set(const std::string& key, std::string_view value, const Place& origin) {
  std::optional<toml::table> parsed;
  try {
    doubts.erase(key);
    if (trim(value).empty()) return restoreDefaults(scene, key);
    parsed = parseOptionValue(scene, key, trim(value));
  } catch (const InputError& error) {
    throw InputError(error.problem(), {origin.file, origin.line, key});
  }
  const toml::value<std::string> bare{std::string(value)};
  at(origin,
     [&] { Reader(*this, origin, Path(), false).read(key, parsed ? requiredIn(*parsed, "value") : bare); });
}

SceneDraft parseScene(std::string_view text, const std::string& fileName, const Path& folder) {
  return readScene(text, fileName, folder);
}

SceneDraft parseStrangersScene(std::string_view text, const std::string& fileName) {
  return readScene(text, fileName, std::nullopt);
}

}  // namespace gb
