#include "scene_io/scene_text.h"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>

#include "scene/numbers.h"
#include "scene/slot.h"

namespace gb {
namespace {

std::string tomlString(std::string_view text) {
  std::string quoted = "\"";
  for (const char letter : text) {
    const auto code = static_cast<unsigned char>(letter);
    if (letter == '"' || letter == '\\') quoted += '\\';
    quoted += code < 0x20 || code == 0x7f ? fmt::format("\\u{:04x}", code) : std::string(1, letter);
  }
  return quoted + '"';
}

std::string tomlKey(const std::string& name) {
  const bool isAscii =
      std::ranges::all_of(name, [](char letter) { return static_cast<unsigned char>(letter) < 0x80; });
  return isAscii ? name : tomlString(name);
}

std::string tomlValue(double value) {
  const std::string text = formatReal(value);
  return text.find_first_of(".e") == std::string::npos ? text + ".0" : text;
}

std::string tomlValue(const DecimalComplex& value) {
  return value.im == 0 && value.isShort() ? tomlValue(value.re.rounded()) : tomlString(value.text());
}
std::string tomlValue(Complex value) {
  return value.imag() == 0 ? tomlValue(value.real()) : tomlString(formatComplex(value));
}
std::string tomlValue(Color color) { return tomlString(formatColor(color)); }

std::string tomlValue(const Stop& stop) {
  return fmt::format("{{ iterations = {}, color = {} }}", stop.iterations, tomlValue(stop.color));
}

std::string tomlValue(const Coefficients::value_type& entry) {
  return tomlKey(entry.first) + " = " + tomlValue(entry.second);
}

template <class Values>
std::vector<std::string> tomlValues(const Values& values) {
  std::vector<std::string> texts;
  texts.reserve(values.size());
  for (const auto& value : values) texts.push_back(tomlValue(value));
  return texts;
}

std::string tomlList(const std::vector<std::string>& entries) {
  constexpr std::size_t kLineLength = 100;
  std::string list = fmt::format("[{}]", fmt::join(entries, ", "));
  if (list.size() <= kLineLength) return list;
  list = "[";
  std::size_t used = kLineLength;
  for (const std::string& entry : entries) {
    if (used + entry.size() > kLineLength) {
      list += "\n ";
      used = 0;
    }
    list += " " + entry + ",";
    used += entry.size() + 2;
  }
  return list + "\n]";
}

std::string tomlValue(const Slot& slot, const Keyframe& key) {
  std::string value = tomlValue(DecimalComplex(key.value[0], key.value[1]));
  if (slot.kind() == Slot::Kind::kWhole)
    value = fmt::format("{:.0f}", std::min(key.value[0].rounded(), 0x1p63 - 1024));
  if (slot.kind() == Slot::Kind::kColor) value = tomlValue(colorOfParts(key.value));
  return fmt::format(R"({{ time = {}, value = {}, ease = "{}" }})", tomlValue(key.time), value,
                     kEaseNames.at(static_cast<std::size_t>(key.ease)));
}

std::vector<std::string> entriesOf(const Track& track) {
  const Slot slot(track.target);
  std::vector<std::string> keys(track.keyframes.size());
  std::ranges::transform(track.keyframes, keys.begin(),
                         [&](const Keyframe& key) { return tomlValue(slot, key); });
  return {"target = " + tomlString(track.target), "keys = " + tomlList(keys)};
}

std::vector<std::string> entriesOf(const Spin& spin) {
  std::vector<std::string> targets(spin.targets.size());
  std::ranges::transform(spin.targets, targets.begin(), tomlString);
  return {"targets = " + tomlList(targets), "axis = " + tomlList(tomlValues(spin.axis)),
          "turns = " + tomlValue(spin.turns)};
}

std::vector<std::string> entriesOf(const Pulse& pulse) {
  return {"target = " + tomlString(pulse.target), "band = " + tomlList(tomlValues(pulse.band)),
          "amount = " + tomlValue(pulse.amount), "release = " + tomlValue(pulse.release)};
}

template <class Table>
std::string inlineTables(const std::vector<Table>& tables) {
  std::vector<std::string> texts(tables.size());
  std::ranges::transform(tables, texts.begin(), [](const Table& table) {
    return fmt::format("{{ {} }}", fmt::join(entriesOf(table), ", "));
  });
  return tomlList(texts);
}

template <class Table>
std::string headedTables(std::string_view key, const std::vector<Table>& tables) {
  std::string text;
  for (const Table& table : tables)
    text += fmt::format("\n[[{}]]\n{}\n", key, fmt::join(entriesOf(table), "\n"));
  return text;
}

bool hasOwnHeading(const Parameter& parameter) {
  return parameter.path == "coefficients" || parameter.path == "animation.track" ||
         parameter.path == "animation.spin" || parameter.path == "animation.pulse";
}

struct ValueWriter {
  const Parameter& parameter;
  Color channelsColor;

  std::string operator()(const bool* value) const { return *value ? "true" : "false"; }
  std::string operator()(const std::int64_t* value) const { return std::to_string(*value); }
  std::string operator()(const double* value) const { return tomlValue(*value); }
  std::string operator()(const Complex* value) const { return tomlValue(*value); }
  std::string operator()(const Decimal* value) const { return tomlValue(DecimalComplex(*value, 0)); }
  std::string operator()(const DecimalComplex* value) const { return tomlValue(*value); }
  std::string operator()(const Formula* value) const { return tomlString(value->text()); }
  std::string operator()(const std::string* value) const { return tomlString(*value); }
  std::string operator()(Choice value) const { return tomlString(parameter.choices.at(*value.index)); }
  std::string operator()(const Color* value) const { return tomlValue(*value); }
  std::string operator()(const std::optional<Color>* /*value*/) const { return tomlValue(channelsColor); }
  std::string operator()(const std::vector<Stop>* value) const { return tomlList(tomlValues(*value)); }

  std::string operator()(const std::vector<Track>* value) const { return inlineTables(*value); }
  std::string operator()(const std::vector<Spin>* value) const { return inlineTables(*value); }
  std::string operator()(const std::vector<Pulse>* value) const { return inlineTables(*value); }
  std::string operator()(const Region* value) const {
    return tomlList(tomlValues(std::vector{value->least.real(), value->least.imag(), value->greatest.real(),
                                           value->greatest.imag()}));
  }
  std::string operator()(const Interval* value) const { return tomlList(tomlValues(*value)); }
  std::string operator()(const Palette* value) const {
    std::vector<std::string> stops(value->places.size());
    for (std::size_t index = 0; index < stops.size(); ++index)
      stops[index] = fmt::format("{{ at = {}, color = {} }}", tomlValue(value->places[index]),
                                 tomlValue(value->colors[index]));
    if (!stops.empty()) return tomlList(stops);
    return value->name.empty() && !value->colors.empty() ? tomlList(tomlValues(value->colors))
                                                         : tomlString(value->name);
  }
  std::string operator()(const Coefficients* value) const {
    return value->empty() ? "{}" : fmt::format("{{ {} }}", fmt::join(tomlValues(*value), ", "));
  }
};

std::string valueIn(Scene& scene, const Parameter& parameter, std::size_t channel) {
  return std::visit(ValueWriter{parameter, channelColor(scene, channel)}, parameter.locate(scene, channel));
}

std::string formatSection(Scene& scene, std::string_view section, std::size_t channel) {
  std::string text;
  for (const Parameter& parameter : parameters()) {
    if (parameter.section() != section || hasOwnHeading(parameter)) continue;
    text += fmt::format("{} = {}\n", parameter.name(), valueIn(scene, parameter, channel));
  }
  return text;
}

}  // namespace

std::string formatValue(const Scene& scene, const Parameter& parameter, std::size_t channel) {
  Scene readable = scene;
  return valueIn(readable, parameter, channel);
}

std::string formatBriefly(const Scene& scene) {
  Scene readable = scene;
  Scene usual;
  usual.channels.resize(scene.channels.size());
  std::string text;
  std::vector<std::string> channels(scene.channels.size());
  for (const Parameter& parameter : parameters()) {
    for (std::size_t channel = 0; channel < (parameter.perChannel() ? channels.size() : 1); ++channel) {
      const std::string value = valueIn(readable, parameter, channel);
      if (value == valueIn(usual, parameter, channel)) continue;
      if (parameter.perChannel()) {
        channels[channel] += fmt::format("{}={}\n", parameter.name(), value);
      } else {
        text += fmt::format("{}={}\n", parameter.path, value);
      }
    }
  }
  for (const std::string& keys : channels) text += "[[channel]]\n" + keys;
  return text;
}

std::string formatScene(const Scene& scene) {
  Scene readable = scene;
  std::string text = formatSection(readable, "", 0);
  std::string_view written;
  for (const Parameter& parameter : parameters()) {
    if (parameter.path == "coefficients") {
      text += "\n[coefficients]\n";
      for (const std::string& line : tomlValues(scene.coefficients)) text += line + "\n";
    }
    if (parameter.section().empty() || parameter.section() == written) continue;
    written = parameter.section();
    for (std::size_t channel = 0; channel < (parameter.perChannel() ? scene.channels.size() : 1); ++channel) {
      text += parameter.perChannel() ? "\n[[channel]]\n" : fmt::format("\n[{}]\n", written);
      text += formatSection(readable, written, channel);
    }
  }
  return text + headedTables("animation.track", scene.animation.tracks) +
         headedTables("animation.spin", scene.animation.spins) +
         headedTables("animation.pulse", scene.animation.pulses);
}

}  // namespace gb
