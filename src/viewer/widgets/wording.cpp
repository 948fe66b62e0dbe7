#include "viewer/widgets/wording.h"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

#include "base/error.h"
#include "base/text.h"
#include "scene/keys.h"
#include "scene/numbers.h"

namespace gb {
namespace {

constexpr Unit kDegrees{"°"};
constexpr Unit kShare{"%", 100};
constexpr Unit kPercentile{"%"};
constexpr Unit kPixels{" px"};
constexpr Unit kSeconds{" s"};
constexpr Unit kTimes{"×"};

struct Wording {
  std::string_view path;
  std::string_view label;
  Unit unit{};
  // In the order of the key's own, with bars between them. If there are none, those get capitals.
  std::string_view choices{};
};

constexpr auto kWordings = std::to_array<Wording>({
    {"title", "Title"},
    {"mode", "Draw", {}, "Orbits that escape|Orbits that stay|Escape time"},
    {"orbit.formula", "Formula"},
    {"orbit.start", "Start at"},
    {"orbit.escape_radius", "Escape radius"},
    {"orbit.branch", "Branch cut", {}, "Principal|By the exponent|Opposite c"},
    {"orbit.skip", "Skip the first", {" steps"}},
    {"orbit.converge", "Settles within"},
    {"view.center", "Centre"},
    {"view.span", "View size"},
    {"view.rotation", "Rotation", kDegrees},
    {"view.flip", "Flip"},
    {"view.tilt.zr_cr", "Tilt lengthwise", kDegrees},
    {"view.tilt.zi_ci", "Tilt sideways", kDegrees},
    {"view.tilt.zr_ci", "Twist lengthwise", kDegrees},
    {"view.tilt.zi_cr", "Twist sideways", kDegrees},
    {"image.width", "Width", kPixels},
    {"image.height", "Height", kPixels},
    {"image.supersample", "Antialiasing", kTimes},
    {"image.transparent", "Transparent"},
    {"image.dpi", "Resolution", {" dpi"}},
    {"sampling.method", "Sampling", {}, "Where the light is|Evenly|At random"},
    {"sampling.region", "Sampled area"},
    {"sampling.samples", "Samples"},
    {"sampling.seed", "Random seed"},
    {"sampling.precision", "Precision", {}, "Automatic|Single|Double"},
    {"sampling.mirror", "Use symmetry"},
    {"channel.min_iterations", "Min iterations"},
    {"channel.max_iterations", "Max iterations"},
    {"channel.color", "Colour"},
    {"channel.gain", "Strength", kShare},
    {"channel.white_level", "Fixed white"},
    {"channel.counts_black", "Fixed black"},
    {"channel.counts_white", "Fixed white"},
    {"spectrum.by",
     "Colour by",
     {},
     "Channel|Orbit length|Step number|Progress|Starting point|Speed|Direction|Sharpness of turn"},
    {"spectrum.range", "Range"},
    {"spectrum.palette", "Palette"},
    {"spectrum.balance", "Lift faint hues", kShare},
    {"tone.curve", "Curve", {}, "Linear|Gamma|Logarithmic|Log of the counts|Equalised"},
    {"tone.gamma", "Gamma"},
    {"tone.strength", "Lift shadows"},
    {"tone.counts", "Lift shadows"},
    {"tone.white", "White point", kPercentile},
    {"tone.black", "Black point", kShare},
    {"tone.exposure", "Exposure", {" stops"}},
    {"tone.denoise", "Denoise", kShare},
    {"tone.blend", "Medium", {}, "Plain sum|Light|Ink on paper"},
    {"tone.saturation", "Saturation", kShare},
    {"tone.haze", "Clear the haze", kPercentile},
    {"tone.glow", "Glow", kShare},
    {"tone.glow_radius", "Glow size", kShare},
    {"tone.background", "Background"},
    {"tone.dither", "Dither"},
    {"tone.palette", "Palette"},
    {"escape_time.max_iterations", "Max iterations"},
    {"escape_time.iterations_per_decade", "More with zoom", {" per 10×"}},
    {"escape_time.coloring",
     "Colouring",
     {},
     "Smooth|Bands|Black and white|Ranges|Cycling|By palette entry|By root"},
    {"escape_time.inside", "Inside"},
    {"escape_time.supersample", "Antialiasing", kTimes},
    {"escape_time.period", "Repeat every", {" steps"}},
    {"escape_time.offset", "Shift colours"},
    {"escape_time.relief", "Relief", kShare},
    {"escape_time.light_angle", "Light from", kDegrees},
    {"escape_time.outline", "Outline", kPixels},
    {"escape_time.stops", "Stops"},
    {"animation.duration", "Length", kSeconds},
    {"animation.fps", "Frame rate", {" fps"}},
    {"animation.loop", "Loop"},
    {"animation.shutter", "Motion blur", kShare},
    {"animation.sound_start", "Start at", kSeconds},
    {"animation.tempo", "Tempo", {" bpm"}},
});

Wording wordingOf(const Parameter& parameter) {
  const auto found = std::ranges::find(kWordings, parameter.path, &Wording::path);
  return found != kWordings.end() ? *found : Wording{parameter.path, parameter.path};
}

// A comma could be taken for a decimal one.
std::string withThousands(double whole) {
  std::string digits = fmt::format("{:.0f}", whole);
  if (std::abs(whole) >= 1e4) digits.insert(digits.size() - 3, " ");
  return digits;
}

}  // namespace

std::string_view labelOf(const Parameter& parameter) { return wordingOf(parameter).label; }

Unit unitOf(const Parameter& parameter) {
  Scene scratch;
  Unit unit = wordingOf(parameter).unit;
  unit.isWhole = std::holds_alternative<std::int64_t*>(parameter.locate(scratch, 0));
  return unit;
}

std::string labelOfChoice(const Parameter& parameter, std::size_t index) {
  const std::string_view choices = wordingOf(parameter).choices;
  return choices.empty() ? capitalised(parameter.choices.at(index))
                         : std::string(split(choices, '|').at(index));
}

std::string labelOfTarget(const std::string& target) {
  for (const Wording& list : kWordings) {
    if (!target.starts_with(std::string(list.path) + ".")) continue;
    const std::string_view rest = std::string_view(target).substr(list.path.size() + 1);
    const std::size_t dot = std::min(rest.find('.'), rest.size());
    return fmt::format("{} {}{}", list.label, parseWhole(rest.substr(0, dot)) + 1,
                       rest.ends_with(".at") || rest.ends_with(".iterations") ? ": place" : "");
  }
  try {
    const Target found = findKey(target);
    const std::string_view name = found.coefficient.empty() ? labelOf(*found.parameter) : found.coefficient;
    return found.parameter->perChannel() ? fmt::format("Channel {}: {}", found.channel + 1, name)
                                         : std::string(name);
  } catch (const InputError&) {
    return target;
  }
}

std::string describeNumber(double value, const Unit& unit) {
  const double shown = value * unit.factor + 0.0;
  const double size = std::abs(shown);
  // A percentile such as 99.95 needs its fourth digit.
  std::string digits = size > 99 && size < 100 ? fmt::format("{:.4g}", shown) : fmt::format("{:.3g}", shown);
  if (size >= 100) digits = fmt::format("{:.4g}", shown);
  if (size >= 1000) digits = withThousands(shown);
  if (size >= 1e5) digits = shown > 0 && shown < 1e21 ? describeCount(shown) : fmt::format("{:.3g}", shown);
  return digits.append(unit.sign);
}

double parseNumber(std::string_view text, const Unit& unit) {
  text = trim(text);
  if (const std::string_view sign = trim(unit.sign); text.ends_with(sign)) text.remove_suffix(sign.size());
  std::string number(trim(text));
  // "200 M" and "20 000" are shown with a space.
  const std::size_t gap = number.rfind(' ');
  const std::string last = gap == std::string::npos ? "" : number.substr(gap + 1);
  if (std::ranges::count(words("k M G T"), last) > 0 ||
      (last.size() == 3 && number.find_first_not_of("-0123456789 ") == std::string::npos))
    number.erase(gap, 1);
  return parseReal(number) / unit.factor;
}

}  // namespace gb
