#include "scene/keys.h"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>

#include "base/encoding.h"
#include "base/error.h"
#include "base/text.h"
#include "formula/parser.h"
#include "kernels/picture/tone.h"
#include "scene/numbers.h"

namespace gb {
namespace {

constexpr std::string_view kChannelPrefix = "channel.";

// Takes the number out of "channel.2.gain".
std::pair<std::string, std::optional<std::size_t>> splitOffChannel(std::string_view key) {
  if (!key.starts_with(kChannelPrefix)) return {std::string(key), std::nullopt};
  const std::string_view rest = key.substr(kChannelPrefix.size());
  const std::string_view number = rest.substr(0, rest.find('.'));
  if (number.empty() || number.find_first_not_of("0123456789") != std::string_view::npos) {
    return {std::string(key), std::nullopt};
  }
  const std::int64_t channel = parseWhole(number);
  if (channel >= kMaxChannels) throw InputError("the limit is 8 channels, numbered from 0 to 7");
  return {"channel" + std::string(rest.substr(number.size())), static_cast<std::size_t>(channel)};
}

struct TextSetter {
  const Parameter& parameter;
  std::string_view text;

  void operator()(bool* field) const { *field = parseChoice(text, {"false", "true"}) == 1; }
  void operator()(Choice field) const { *field.index = parseChoice(text, parameter.choices); }
  void operator()(Color* field) const { *field = parseColor(text); }
  void operator()(std::optional<Color>* field) const { *field = parseColor(text); }
  void operator()(Formula* field) const { *field = encodeUtf8(decodeUtf8(text)); }
  void operator()(std::string* field) const { *field = encodeUtf8(decodeUtf8(text)); }

  void operator()(std::int64_t* field) const {
    const std::int64_t value = parseWhole(text);
    if (parameter.path == "format" && value > kSceneFormat) {
      throw InputError(
          fmt::format("format {} needs a newer greenbrot; this one reads format {}", value, kSceneFormat));
    }
    requireInRange(static_cast<double>(value), parameter.range);
    *field = value;
  }

  void operator()(double* field) const {
    const double value = parseReal(text);
    requireInRange(value, parameter.range);
    *field = value;
  }

  void operator()(Complex* field) const { *field = parsePoint(text, parameter.range).rounded(); }
  void operator()(Decimal* field) const { *field = parseSpan(text); }
  void operator()(DecimalComplex* field) const { *field = parsePoint(text, parameter.range); }

  template <class List>
  void operator()(List* /*field*/) const {
    throw InputError(quote(text) + " is one value, but a list or table is needed");
  }
};

}  // namespace

std::uint8_t parseChoice(std::string_view text, const std::vector<std::string>& choices) {
  std::string word = lowerCase(trim(text));
  std::ranges::replace_if(word, [](char letter) { return letter == '_' || letter == ' '; }, '-');
  const auto found = std::ranges::find(choices, word);
  if (found == choices.end()) {
    throw InputError(fmt::format("{} is not one of {}{}", quote(text), fmt::join(choices, ", "),
                                 suggestion(word, choices)));
  }
  return static_cast<std::uint8_t>(found - choices.begin());
}

Target findKey(std::string_view key) {
  const auto [path, channel] = splitOffChannel(key);
  for (const Parameter& parameter : parameters()) {
    if (parameter.perChannel() != channel.has_value()) continue;
    Target target{.parameter = &parameter, .channel = channel.value_or(0)};
    if (path == parameter.path) return target;
    if (parameter.name() == "coefficients" && path.starts_with(std::string(parameter.path) + ".")) {
      target.coefficient = path.substr(parameter.path.size() + 1);
      requireCoefficientName(target.coefficient);
      return target;
    }
  }
  const std::string meant = likelyKey(key, channel.value_or(0));
  throw InputError(meant.empty() ? "unknown key; 'greenbrot scene' prints all that there are"
                                 : "unknown key; did you mean " + quote(meant) + "?" + noteOnWord(key));
}

bool isTableKey(std::string_view key) {
  const std::string prefix = splitOffChannel(key).first + ".";
  return std::ranges::any_of(parameters(),
                             [&](const Parameter& parameter) { return parameter.path.starts_with(prefix); });
}

Field locate(Scene& scene, const Target& target) {
  if (target.channel >= scene.channels.size()) scene.channels.resize(target.channel + 1);
  const Field field = target.parameter->locate(scene, target.channel);
  return target.coefficient.empty() ? field : &(*std::get<Coefficients*>(field))[target.coefficient];
}

void setFromText(Scene& scene, const Target& target, std::string_view text) {
  std::visit(TextSetter{*target.parameter, text}, locate(scene, target));
}

void restoreDefaults(Scene& scene, std::string_view key) {
  const auto [path, channel] = splitOffChannel(key);
  if (key == "channel") scene.channels.resize(1);
  const bool isTable = isTableKey(key);
  const Target target = isTable ? Target{.channel = channel.value_or(0)} : findKey(key);
  if (target.channel >= scene.channels.size()) return;
  if (!target.coefficient.empty()) {
    std::get<Coefficients*>(target.parameter->locate(scene, target.channel))->erase(target.coefficient);
    return;
  }
  static const Scene defaults;
  for (const Parameter& parameter : parameters()) {
    if (isTable ? parameter.path.starts_with(path + ".") : &parameter == target.parameter) {
      copyValue(parameter, target.channel, defaults, scene);
    }
  }
}

Decimal parseSpan(std::string_view text) {
  Decimal span = parseDecimal(text);
  requireSpanFor(Mode::kEscapeTime, span);
  requireInRange(span.rounded(), parameterAt("view.span").range);
  return span;
}

DecimalComplex parsePoint(std::string_view text, const Range& range) {
  DecimalComplex point = parseDecimalComplex(text);
  requireInRange(point.re.rounded(), range);
  requireInRange(point.im.rounded(), range);
  return point;
}

void requireInRange(double value, const Range& range) {
  if (value < range.least || value > range.greatest) {
    throw InputError(fmt::format("{} is out of range; the limits are {:.10g} and {:.10g}", value, range.least,
                                 range.greatest));
  }
}

}  // namespace gb
